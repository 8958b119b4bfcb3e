// The semantics once more, as plainly as it can be written. It shares no code with the checker or the generator.
import type { Move, PatternDocument, ProtocolDocument, States } from '../../shared/documents.ts';

export interface Global {
  states: string[];
  queues: string[][];
}

/** A global state that the search has met. `next` is missing if the search stopped before its successors. */
interface Visit {
  global: Global;
  depth: number;
  next?: Visit[];
}

export interface Findings {
  /** Whether `reached` has every reachable state. */
  complete: boolean;
  /** Whether a claim holds. If the search is not complete, this lacks the claims that it could not decide. */
  holds: Map<string, boolean>;
  /** The fewest steps to a violation, to a match of `reachable`, or to a state from which a target is out of reach. */
  shortest: Map<string, number>;
  reached: Global[];
}

const VERSION_1 = ['deadlock-free', 'never-stuck', 'no-unspecified-reception'];
/** The default claims of version 2. */
export const SIX = [...VERSION_1, 'no-unexpected-message', 'progress', 'eventual-reception'];

export class Plain {
  constructor(readonly document: ProtocolDocument) {}

  claims(): string[] {
    const { version, claims, except = [] } = this.document;
    const listed = claims?.map((claim) => (typeof claim === 'string' ? claim : claim.name));
    if (version === 1) return listed ?? VERSION_1;
    const kept = SIX.filter((name) => !except.some((other) => other === name));
    return [...new Set([...kept, ...(listed ?? [])])];
  }

  named(name: string): PatternDocument | undefined {
    return this.document.claims?.filter((claim) => typeof claim !== 'string').find((claim) => claim.name === name);
  }

  channel(name: string | undefined): number {
    return this.document.channels.findIndex((channel) => channel.name === name);
  }

  moves(global: Global, machine: number): Move[] {
    return this.document.machines[machine].states[global.states[machine]];
  }

  starts(): Global[] {
    let all: string[][] = [[]];
    for (const { initial } of this.document.machines)
      all = all.flatMap((prefix) => [initial].flat().map((state) => [...prefix, state]));
    return all.map((states) => ({ states, queues: this.document.channels.map(() => []) }));
  }

  /** The global states after a step with this move. On a channel of capacity 0, another machine takes part in the step. */
  after(global: Global, machine: number, move: Move): Global[] {
    const { queues } = global;
    const states = global.states.with(machine, move.to);
    if (move.on === undefined) return [{ states, queues }];
    const channel = this.channel(move.on);
    const { lossy, capacity = Infinity } = this.document.channels[channel];
    const queue = queues[channel];
    const lost = lossy && move.send !== undefined ? [{ states, queues }] : [];
    if (capacity === 0) {
      const fits = ({ on, send, receive }: Move) => on === move.on && send === move.receive && receive === move.send;
      const meetings = states.flatMap((_, other) =>
        other === machine
          ? []
          : this.moves(global, other)
              .filter(fits)
              .map(({ to }) => ({ states: states.with(other, to), queues })),
      );
      return [...meetings, ...lost];
    }
    if (move.receive !== undefined)
      return queue[0] === move.receive ? [{ states, queues: queues.with(channel, queue.slice(1)) }] : [];
    if (queue.length >= capacity) return lost;
    return [{ states, queues: queues.with(channel, [...queue, move.send!]) }, ...lost];
  }

  successors(global: Global): Global[] {
    return global.states.flatMap((_, machine) =>
      this.moves(global, machine).flatMap((move) => this.after(global, machine, move)),
    );
  }

  isFinal(global: Global, machine: number): boolean {
    const { final } = this.document.machines[machine];
    return final?.includes(global.states[machine]) ?? this.moves(global, machine).length === 0;
  }

  /** For `reachable`, whether the state matches. No single state violates a "can always" claim. */
  violates(global: Global, name: string): boolean {
    const claim = this.named(name);
    if (claim) return this.violatesNamed(global, claim);
    const { machines, channels } = this.document;
    const stuck = () => this.successors(global).length === 0;
    const refuses = (machine: number) => (move: Move) =>
      move.receive !== undefined &&
      global.queues[this.channel(move.on)].length > 0 &&
      this.after(global, machine, move).length === 0;
    const allOf = (moves: Move[], test: (move: Move) => boolean) => moves.length > 0 && moves.every(test);

    if (name === 'deadlock-free') return isEmpty(global) && !this.hasFinished(global) && stuck();
    if (name === 'never-stuck') return !this.hasFinished(global) && stuck();
    if (name === 'no-unspecified-reception')
      return machines.some((_, machine) => allOf(this.moves(global, machine), refuses(machine)));
    if (name === 'no-unexpected-message') {
      return channels.some((channel) => {
        const reads = (move: Move) => move.receive !== undefined && move.on === channel.name;
        const readers = [...machines.keys()].filter((at) => Object.values(machines[at].states).flat().some(reads));
        return readers.length === 1 && allOf(this.moves(global, readers[0]).filter(reads), refuses(readers[0]));
      });
    }
    return false;
  }

  /** The parts of a "can always" claim, each with the test of its target. Any other claim has none. */
  targets(name: string): Map<string, (global: Global) => boolean> {
    const { machines, channels } = this.document;
    const claim = this.named(name);
    if (claim?.canAlwaysReach) return new Map([['target', (global) => this.matches(global, claim.canAlwaysReach)]]);
    if (claim) return new Map();
    if (name === 'can-finish') return new Map([['target', (global) => this.hasFinished(global)]]);
    if (name === 'progress')
      return new Map(machines.map(({ name }, at) => [`machine ${name}`, (global) => this.canGoOn(global, at)]));
    if (name === 'eventual-reception')
      return new Map(channels.map(({ name }) => [`channel ${name}`, (global) => this.isServed(global, name)]));
    return new Map();
  }

  /** Breadth first, until it has met `mostStates` states. Two machines that meet take one step. */
  search(mostStates: number, claims = this.claims(), starts = this.starts()): Findings {
    const seen = new Map<string, Visit>();
    function visit(global: Global, depth: number): Visit {
      const key = JSON.stringify(global);
      if (!seen.has(key)) seen.set(key, { global, depth });
      return seen.get(key)!;
    }
    for (const global of starts) visit(global, 0);
    for (const from of seen.values()) {
      if (seen.size >= mostStates) break;
      from.next = this.successors(from.global).map((global) => visit(global, from.depth + 1));
    }

    const visits = [...seen.values()];
    const complete = visits.every(({ next }) => next);
    const [holds, shortest] = [new Map<string, boolean>(), new Map<string, number>()];
    for (const claim of claims) {
      const hopeful = [...this.targets(claim).values()].map((target) => mayReach(visits, target));
      const found = visits.find((at) => this.violates(at.global, claim) || hopeful.some((set) => !set.has(at)));
      const wanted = this.named(claim)?.reachable !== undefined;
      if (found) shortest.set(claim, found.depth);
      if (found || complete) holds.set(claim, wanted === Boolean(found));
    }
    return { complete, holds, shortest, reached: visits.map(({ global }) => global) };
  }

  private hasFinished(global: Global): boolean {
    return isEmpty(global) && global.states.every((_, machine) => this.isFinal(global, machine));
  }

  private canGoOn(global: Global, machine: number): boolean {
    const possible = this.moves(global, machine).filter((move) => this.after(global, machine, move).length > 0);
    if (this.isFinal(global, machine) || possible.some(({ receive }) => receive !== undefined)) return true;
    const ahead = new Set(this.moves(global, machine));
    for (const { to } of ahead) for (const move of this.document.machines[machine].states[to]) ahead.add(move);
    return possible.length > 0 && [...ahead].every(({ receive }) => receive === undefined);
  }

  private isServed(global: Global, channel: string): boolean {
    const [head] = global.queues[this.channel(channel)];
    const takes = ({ on, receive }: Move) => on === channel && receive === head;
    return head === undefined || global.states.some((_, machine) => this.moves(global, machine).some(takes));
  }

  private violatesNamed(global: Global, claim: PatternDocument): boolean {
    const queue = (channel: string) => global.queues[this.channel(channel)];
    if (claim.notStable) return isEmpty(global) && this.isIn(global, claim.notStable);
    if (claim.halfDuplex) return claim.halfDuplex.every((channel) => queue(channel).length > 0);
    if (claim.bound) return Object.entries(claim.bound).some(([channel, most]) => queue(channel).length > most);
    if (claim.cannotArrive) {
      const { message, on, at } = claim.cannotArrive;
      return this.isIn(global, at) && queue(on).length > 0 && (message === undefined || queue(on)[0] === message);
    }
    return this.matches(global, claim.never ?? claim.reachable);
  }

  private isIn(global: Global, states: States = {}): boolean {
    return this.document.machines.every(
      ({ name }, machine) => !Object.hasOwn(states, name) || [states[name]].flat().includes(global.states[machine]),
    );
  }

  matches(global: Global, alternatives: PatternDocument['never'] = []): boolean {
    // With messages of one letter, an expression without its spaces is a JavaScript one.
    const fits = ([channel, expression]: [string, string]) =>
      new RegExp(`^(${expression.replaceAll(' ', '')})$`).test(global.queues[this.channel(channel)].join(''));
    return alternatives.some(
      ({ states, channels = {} }) => this.isIn(global, states) && Object.entries(channels).every(fits),
    );
  }
}

const isEmpty = ({ queues }: Global) => queues.every((queue) => queue.length === 0);

/** The visits with a run to the target, or to where the search stopped. The others surely have none to the target. */
function mayReach(visits: Visit[], target: (global: Global) => boolean): Set<Visit> {
  const before = new Map(visits.map((visit) => [visit, [] as Visit[]]));
  for (const visit of visits) for (const next of visit.next ?? []) before.get(next)!.push(visit);
  const found = new Set(visits.filter(({ global, next }) => !next || target(global)));
  for (const visit of found) for (const earlier of before.get(visit)!) found.add(earlier);
  return found;
}
