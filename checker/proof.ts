import { END, NONE } from '../shared/certificate.js';
import type { Proof, Step } from '../shared/documents.js';
import type { Context, Known } from './context.js';
import type { Action, Compiler, Filter } from './filter.js';
import { escape } from './inclusion.js';
import { checkClosed, checkNecessary, type Leaf, leavesOf } from './priorities.js';
import { reject } from './rejection.js';
import { checkViolationsEmpty, synchronousChannels } from './synchronous.js';
import { tableOf } from './table.js';
import type { Goal, Violation } from './violations.js';

/** Returns only if the proof shows that no violation of the goal is reachable. */
export type Excluder = (goal: Goal) => void;

/** Checks that the table holds the initial states and is consistent (Thms 8.5 and 9.4). */
export function checkProof(context: Context, compile: Compiler, proof: Proof): Excluder {
  const table = tableOf(context, proof);
  const synchronous = synchronousChannels(context, proof);

  /** Initial: every combination of initial states is in the table, with empty channels. */
  function checkInitial(): void {
    const choices = proof.machines.map((name) => context.protocol.machines.get(name)!.initial);
    const combinations = choices.reduce((product, { length }) => product * length, 1);
    for (let combination = 0; combination < combinations; combination++) {
      const known: Known = new Map();
      let digits = combination;
      for (const [at, initial] of choices.entries()) {
        known.set(proof.machines[at], initial[digits % initial.length]);
        digits = Math.floor(digits / initial.length);
      }
      const entry = table.contentsAt((machine) => known.get(machine)!);
      if (escape(context, END, compile([]), entry)) reject('initial', 'the table lacks an initial state', known, {});
    }
  }

  /** Step: the moves, with this effect on the channels, take every content of the leaf into the table. */
  function checkStep({ entry, tests }: Leaf, moves: Step[], effect?: Action): void {
    const tested = tests.find(({ channel }) => effect?.kind === 'take' && channel === effect.channel);
    if (tested && tested.heads[0] !== effect!.heads[0]) return;
    const filter = compile([...tests.filter((test) => test !== tested), ...(effect ? [effect] : [])]);
    const target = table.contentsAt(
      (name) => moves.find((move) => move.machine === name)?.to ?? entry.known.get(name)!,
    );
    const content = escape(context, entry.contents, filter, target);
    if (content) reject('step', 'this move leads out of the table', entry.known, content, moves[0]);
  }

  /** Checks every step that begins with this move. */
  function follow(leaf: Leaf, move: Step): void {
    const { send, receive, on: channel } = move;
    if (!channel || !table.kept.has(channel)) return checkStep(leaf, [move]);
    if (send && context.protocol.channels.get(channel)!.lossy) checkStep(leaf, [{ ...move, lost: true }]);
    const effect: Action = { kind: send ? 'append' : 'take', channel, heads: [send ?? receive!] };
    if (!synchronous.has(channel)) return checkStep(leaf, [move], effect);
    const [reader] = context.usage(channel).readers;
    for (const partner of context.moves(reader, leaf.active.get(reader)!)) {
      if (send && partner.receive === send && partner.on === channel) checkStep(leaf, [move, partner]);
    }
  }

  /** Exclusion: no entry meets a violation. */
  function checkExclusion(goal: Goal): void {
    const filters = new WeakMap<Violation, Filter>();
    const keptTests = (violation: Violation): Action[] =>
      [...context.paid(violation).values()].filter((test) => table.kept.has(test.channel));
    for (const { known, contents } of table.entries) {
      for (const violation of goal.ways(context.paid(known, 4))) {
        if (!filters.has(violation)) filters.set(violation, compile(keptTests(violation)));
        const content = escape(context, contents, filters.get(violation)!, NONE);
        if (content) reject('exclusion', 'the table allows a violation', known, content);
      }
    }
  }

  checkInitial();
  const leaves = table.entries.flatMap((entry) => leavesOf(context, compile, table, entry));
  const prioritised = leaves.filter(({ entry }) => entry.tree);
  for (const leaf of prioritised) checkClosed(context, table, leaf);
  for (const leaf of leaves) {
    for (const [machine, state] of leaf.active) for (const move of context.moves(machine, state)) follow(leaf, move);
  }
  return (goal) => {
    checkExclusion(goal);
    checkViolationsEmpty(context, synchronous, goal);
    for (const leaf of prioritised) checkNecessary(context, table, leaf, goal);
  };
}
