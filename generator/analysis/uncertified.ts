import { RECEIVE, SEND, type System } from '../semantics/system.js';
import type { Affinity } from './affinity.js';
import { cycleOf, decidableFor, notSr, type Shape, shapeOf } from './structure.js';

/** Answers that the checker has no rule for. */
export interface Structure {
  certified: false;
  shape: Shape;
  decidable: string;
  machines: {
    name: string;
    sr: boolean;
    whyNot: string[];
    sendCycle: string[] | null;
    receiveCycle: string[] | null;
  }[];
  /** Null unless the protocol is a pair of SR-machines. */
  affinity: Affinity | null;
  /** What follows by Thms 6.3 to 6.5. */
  consequences: string[];
}

/** `deadlockFree` is the checked verdict, if there is one. */
export function structureOf(system: System, affinity: Affinity | null, deadlockFree: boolean | undefined): Structure {
  const shape = shapeOf(system);
  const machines = system.machines.map((machine) => {
    const whyNot = notSr(machine);
    return {
      name: machine.name,
      sr: whyNot.length === 0,
      whyNot,
      sendCycle: cycleOf(machine, SEND),
      receiveCycle: cycleOf(machine, RECEIVE),
    };
  });
  // In the paper no state is final, so a proof that relies on final states does not carry over.
  const rests = system.machines.every(({ final }) => final.includes(true));
  const verdict = rests && deadlockFree ? undefined : deadlockFree;
  const sendCycle = machines.some((machine) => machine.sendCycle);
  const consequences = affinity ? follows(affinity, sendCycle, verdict) : [];
  return { certified: false, shape, decidable: decidableFor(system, shape), machines, affinity, consequences };
}

function follows({ affine }: Affinity, sendCycle: boolean, deadlockFree: boolean | undefined): string[] {
  if (affine === 'unknown') return [];
  if (!affine)
    return [
      `not affine, so Thms 6.3 and 6.4 do not apply${sendCycle ? '' : '; "affine and deadlock-free" (Thm 6.5) is false'}`,
    ];
  if (sendCycle) {
    const which = deadlockFree
      ? 'it is deadlock-free, so a channel is unbounded (Thm 6.3)'
      : 'if it is deadlock-free, a channel is unbounded (Thm 6.3)';
    return [
      'affine with a send cycle: it is not both deadlock-free and bounded (Thm 6.4)',
      ...(deadlockFree === false ? [] : [which]),
    ];
  }
  const answer =
    deadlockFree === undefined ? 'a finite search decides whether it is' : `it is${deadlockFree ? '' : ' not'}`;
  return [
    'affine without send cycles: the channels are bounded (Lemma 6.2, Thm 6.3)',
    `${answer} "deadlock-free and bounded" (Thm 6.4), and so "affine and deadlock-free" (Thm 6.5)`,
  ];
}
