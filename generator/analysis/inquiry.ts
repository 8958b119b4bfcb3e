import type { PatternDocument } from '../../shared/documents.js';
import type { System } from '../semantics/system.js';
import type { Affinity } from './affinity.js';
import type { Agenda } from './agenda.js';
import type { CheckedAnswers } from './checked-answers.js';
import type { Pump } from './loops.js';

/** The state of an analysis under way. Only `checked` holds verdicts; the rest is what the generator has seen. */
export interface Inquiry {
  system: System;
  agenda: Agenda;
  checked: CheckedAnswers;
  /** Whether the global states were all enumerated. */
  finite: boolean;
  stable: { states: number[]; question: PatternDocument }[];
  /** For each channel, the greatest length that it was seen to reach. */
  lengths: number[];
  pumps: Map<number, Pump>;
  affinity: Affinity | null;
}
