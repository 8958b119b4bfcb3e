// Ranks for an arbitrary table. Where no true rank exists, one kind of forgery fills the gap.
import type { Cover, Words } from '../../shared/documents.ts';
import { range } from './build.ts';
import { type Piece, spell, type Stage } from './outlines.ts';
import type { Global } from './plain.ts';
import type { Random } from './random.ts';
import type { ArbitraryTable } from './tables.ts';

export const FORGERIES = ['exit', 'no rank', 'waiting', 'circle', 'astray', 'unsorted', 'unsure', 'no step'] as const;
export type Forgery = (typeof FORGERIES)[number];

/** A step that a rank could name. It is `sure` if the rules allow it, and has no `next` state if it has to wait. */
type Edge = { step: string; next?: string; sure: boolean };

/** The steps of the visible machines, with those that cannot happen: any loss, and any meeting or lack of one. */
function edgesOf(table: ArbitraryTable, global: Global): Edge[] {
  const { plain, visible, forgotten } = table;
  const { document } = plain;
  const idOf = (next?: Global) => next && spell(document, next, visible);
  const moves = document.machines.flatMap(({ name }, machine) =>
    (visible.includes(name) ? plain.moves(global, machine) : []).map((move, at, all) => {
      const alike = all
        .slice(0, at)
        .filter(({ send, receive, on }) => send === move.send && receive === move.receive && on === move.on);
      return { ...move, machine, mover: `${name}#${alike.length}` };
    }),
  );
  return moves.flatMap((move): Edge[] => {
    const { machine, mover, send, receive, on, to } = move;
    const [alone] = plain.after(global, machine, { to });
    const active = table.isActive(global, machine);
    if (!on) return [{ step: mover, next: idOf(alone), sure: active }];
    const step = `${mover} ${on}${send ? '!' : '?'}${send ?? receive}`;
    const { lossy = false, capacity } = document.channels[plain.channel(on)];
    const lost = { step: `${step} lost`, next: idOf(alone), sure: active && lossy && !!send };
    if (forgotten.has(on)) return [lost, { step, next: idOf(alone), sure: active && !!send && capacity === undefined }];
    const meetings = moves
      .filter((other) => send && other.on === on && other.receive === send)
      .map((other) => ({
        step: `${step} ${other.mover}`,
        next: idOf(plain.after(alone, other.machine, { to: other.to })[0]),
        sure: active && capacity === 0 && other.machine !== machine,
      }));
    if (capacity === 0) return [lost, ...meetings, { step, next: idOf(alone), sure: false }];
    const delivered = plain.after(global, machine, move).find(({ queues }) => queues !== global.queues);
    return [lost, ...meetings, { step, next: idOf(delivered), sure: active && !!delivered }];
  });
}

type Ranked = { rank: number; edge?: Edge };

/** A stage that leads from every state to one of `exits`. Without a forgery, it lacks the states that cannot get there. */
export function arbitraryStage(random: Random, table: ArbitraryTable, exits: Set<string>, forgery?: Forgery): Stage {
  const { channels } = table.plain.document;
  const edges = new Map([...table.states].map(([id, global]) => [id, random.shuffled(edgesOf(table, global))]));
  const ranked = new Map([...exits].map((id): [string, Ranked] => [id, { rank: -Infinity }]));
  function spread(allowed: (edge: Edge) => boolean) {
    for (let before = -1; before < ranked.size;) {
      before = ranked.size;
      for (const [id, own] of edges) {
        const edge = ranked.has(id) ? undefined : own.find((edge) => allowed(edge) && ranked.has(edge.next!));
        if (edge) ranked.set(id, { rank: Math.max(ranked.get(edge.next!)!.rank, 0) + 1 + random.below(2), edge });
      }
    }
  }
  spread(({ sure }) => sure);
  const honest = new Set(ranked.keys());
  if (forgery === 'unsure') {
    // Only steps that help, and of one kind, or another fault would nearly always come to light first.
    const kindOf = ({ step }: Edge) => step.replace(/\w+#\d+/g, 'machine').replace(/\w+([!?])\w+/, '$1');
    const helpful = [...edges].flatMap(([id, own]) => own.filter(({ next }) => !ranked.has(id) && ranked.has(next!)));
    const kind = helpful.length > 0 ? kindOf(random.pick(helpful)) : undefined;
    spread((edge) => edge.sure || kindOf(edge) === kind);
  }
  for (const [id, own] of edges) {
    if (ranked.has(id) || !forgery || forgery === 'no rank') continue;
    const edge = own.find(({ next, sure }) => (forgery === 'waiting' ? !next : sure));
    if (forgery === 'no step') ranked.set(id, { rank: 1000, edge: { step: `${table.visible[0]}#9`, sure: false } });
    else if (forgery === 'exit' || !edge) ranked.set(id, { rank: -Infinity });
    else ranked.set(id, { rank: 1000, edge });
    if (forgery !== 'circle') spread(({ sure }) => sure);
  }

  const heaviest = random.pick([1, 2, 4]);
  const weigh = (messages: string[] = []) =>
    Object.fromEntries(messages.map((message) => [message, random.below(heaviest)]));
  const weights = Object.fromEntries(channels.map(({ name, messages }) => [name, weigh(messages)]));
  const weightOf = (id: string) =>
    table.states
      .get(id)!
      .queues.flatMap((queue, at) => queue.map((message) => weights[channels[at].name][message]))
      .reduce((sum, weight) => sum + weight, 0);
  const offsetOf = (id: string) => ranked.get(id)!.rank - weightOf(id);
  const order = [...ranked.keys()].sort((a, b) => Math.sign(offsetOf(a) - offsetOf(b)) || 0);

  // A forged step may claim to land in a late copy of its true piece, with a low offset, or in no piece.
  const copies = forgery === 'unsorted' ? order.filter((id) => !honest.has(id)) : [];
  function landingOf(id: string, { next }: Edge): number {
    if (!next || (forgery === 'astray' && !honest.has(id))) return 9999;
    return copies.includes(next)
      ? order.length + copies.indexOf(next)
      : order.includes(next)
        ? order.indexOf(next)
        : 9999;
  }
  const pieces = order.map((id): Piece => {
    const { edge } = ranked.get(id)!;
    return edge ? [id, offsetOf(id), edge.step, landingOf(id, edge)] : [id];
  });
  return { weights, pieces: [...pieces, ...copies.map((id): Piece => [id])] };
}

/** The automaton of just these words. */
function trieOf(words: string[][]): Words {
  const trie: Words = [[false, {}]];
  for (const word of words) {
    let at = 0;
    for (const message of word) at = trie[at][1][message] ??= trie.push([false, {}]) - 1;
    trie[at][0] = true;
  }
  return trie;
}

function arbitraryAutomaton(random: Random, messages: string[]): Words {
  const size = 1 + random.below(3);
  const edges = () => Object.fromEntries(random.subset(messages, 80).map((message) => [message, random.below(size)]));
  return range(size).map(() => [random.chance(75), edges()]);
}

/** For each alternative and channel: the table's words that match. A forgery takes all its words, or any automaton. */
export function arbitraryWords(random: Random, table: ArbitraryTable, claim: string, forged: boolean): Cover['words'] {
  const { plain, states } = table;
  return plain.named(claim)?.canAlwaysReach?.map(({ channels = {} }) => {
    const automata = Object.entries(channels).map(([name, expression]) => {
      const globals = [...states.values()];
      const matching = globals.filter((global) => plain.matches(global, [{ channels: { [name]: expression } }]));
      const wordsOf = (some: Global[]) => trieOf(some.map(({ queues }) => queues[plain.channel(name)]));
      const { messages = [] } = plain.document.channels[plain.channel(name)];
      if (!forged) return [name, wordsOf(matching)];
      return [
        name,
        random.pick([
          wordsOf(matching),
          wordsOf(globals),
          arbitraryAutomaton(random, messages),
          arbitraryAutomaton(random, messages),
        ]),
      ];
    });
    return Object.fromEntries(automata);
  });
}
