// That no machine can move, in a folded table: a chain of sets in which more and more machines are idle.
import { unionOf } from '../sets/combine.js';
import { type ContentSet, NONE, Operation } from '../sets/store.js';
import { atChannel } from '../sets/transform.js';
import { type Goal, isDrained } from '../semantics/goal.js';
import { EMPTY, type MachineId } from '../semantics/system.js';
import type { Way } from './conditions.js';
import { firstPlace, type FoldedWays } from './folded-ways.js';

/** `set` has the states of the link before in which these machines are idle. */
export interface Link {
  machines: MachineId[];
  set: ContentSet;
}

interface Idler {
  machine: MachineId;
  ways: Way[];
  first: number;
  last: number;
}

/** Each link takes as many machines as have places that do not overlap. It yields after each machine. */
export function* blockedChain(folded: FoldedWays, whole: ContentSet): Generator<void, Link[], void> {
  const { store } = folded;
  let idlers = [...folded.folding.machines.keys()].map((machine) => idlerOf(folded, machine));
  const restless = idlers.find(({ ways }) => ways.length === 0);
  if (restless) return [{ machines: [restless.machine], set: NONE }];
  idlers.sort((a, b) => a.last - b.last);
  const links: Link[] = [];
  for (let set = whole; idlers.length > 0 && set !== NONE;) {
    const taken: Idler[] = [];
    const left: Idler[] = [];
    for (const idler of idlers) (idler.first > (taken.at(-1)?.last ?? -1) ? taken : left).push(idler);
    for (const { machine, ways, first } of taken) {
      const restrictions = ways.map((way) => folded.restriction(way));
      const idle = (node: ContentSet): ContentSet =>
        unionOf(
          store,
          restrictions.map((restrict) => restrict(node)),
        );
      set = atChannel(store, set, first, Operation.Restrict, store.label(`idle ${machine}`), idle);
      yield;
    }
    links.push({ machines: taken.map(({ machine }) => machine), set });
    idlers = left;
  }
  return links;
}

function idlerOf(folded: FoldedWays, machine: MachineId): Idler {
  const { moves, mayBlock } = folded.folding.whole.machines[machine];
  const ways = folded.byStates([machine], ([state]) =>
    mayBlock[state] ? folded.conditions.blocking(moves[state], false) : [],
  );
  const places = ways.flat();
  return {
    machine,
    ways,
    first: firstPlace(places),
    last: places.reduce((last, { channel }) => Math.max(last, channel), 0),
  };
}

/** What a violation of a whole blocking claim needs, besides that every machine is idle. */
export function besidesIdle(folded: FoldedWays, goal: Goal): Way[] {
  const { machines, channelHere } = folded.folding;
  const unfinished = machines.map(({ final }, machine) => [folded.inStates(machine, (state) => !final[state])]);
  const onEach = (empty: boolean): Way =>
    channelHere.map((place) => folded.conditions.onHead(place, (head) => (head === EMPTY) === empty));
  if (!isDrained(goal)) return [...unfinished, ...onEach(false).map((condition) => [condition])];
  const allEmpty = onEach(true);
  return unfinished.map((way) => [...way, ...allEmpty]);
}
