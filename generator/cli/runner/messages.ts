// What passes between the command and a process that works for it. All of it is plain data.
import type { Outcome } from '../../render/outcome.js';
import type { Progress } from '../../search/search.js';
import type { Printed } from '../terminal.js';

/** Why a task was ended from outside. */
export type Cut = 'time' | 'memory' | 'interrupt';

/** What a task has of the command that it works for. */
export interface Session {
  /** The seconds that are left of the budget. */
  left(): number;
  /** Aborted when the user asks to stop. */
  signal: AbortSignal;
  onProgress: (progress: Progress) => void;
  /** Says what is to be reported if the task is ended from outside. */
  leave(standing: Outcome): Promise<void>;
}

export type Order = { type: 'run'; task: string; input: unknown; deadline: number } | { type: 'stop' };

export type Report =
  | { type: 'ready' }
  | { type: 'progress'; progress: Progress }
  | { type: 'standing'; standing: Outcome }
  | { type: 'done'; result: unknown; printed: Printed[] }
  | { type: 'failed'; message: string; exit: number; printed: Printed[] };
