// What passes between the command and a process that works for it. All of it is plain data.
import type { Outcome } from '../../render/outcome.js';
import type { Progress } from '../../search/schedule/search.js';
import type { Saving } from '../certificate-file.js';
import type { Printed } from '../terminal.js';

/** Why a task was ended from outside. */
export type Cut = 'time' | 'memory' | 'killed' | 'interrupt';

/** What is to be reported if a task is ended from outside. */
export interface Interim {
  outcome: Outcome;
  /** What the command must first write for that to be true, and what to report if it cannot. */
  unsaved?: { saving: Saving; outcome: Outcome };
}

/** What a task has of the command that it works for. */
export interface Session {
  /** The seconds that are left of the budget. */
  left(): number;
  /** Aborted when the user asks to stop. */
  signal: AbortSignal;
  onProgress: (progress: Progress) => void;
  leave(standing: Interim): Promise<void>;
  /** Says that ending the task would lose a verdict. It gets more time, until it next leaves a standing. */
  askTimeToSave(): Promise<void>;
}

export type Order = { type: 'run'; task: string; input: unknown; deadline: number } | { type: 'stop' };

export type Report =
  | { type: 'ready' }
  | { type: 'progress'; progress: Progress }
  | { type: 'standing'; standing: Interim }
  | { type: 'unsaved' }
  | { type: 'exhausted' }
  | { type: 'done'; result: unknown; printed: Printed[] }
  | { type: 'failed'; message: string; exit: number; printed: Printed[] };
