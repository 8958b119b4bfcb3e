// The semantics once more, as plainly as it can be written. It shares no code with the checker or the generator.
import type { Move, PatternDocument, ProtocolDocument } from '../../shared/documents.ts';

export interface Global {
  states: string[];
  queues: string[][];
}

export const BUILT_IN = ['deadlock-free', 'never-stuck', 'no-unspecified-reception'];

export class Plain {
  constructor(readonly document: ProtocolDocument) {}

  claims(): string[] {
    return this.document.claims?.map((claim) => (typeof claim === 'string' ? claim : claim.name)) ?? BUILT_IN;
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

  /** The global states after one move: none, one, or two for a lossy send. */
  after(global: Global, machine: number, move: Move): Global[] {
    const states = global.states.with(machine, move.to);
    if (move.on === undefined) return [{ states, queues: global.queues }];
    const channel = this.channel(move.on);
    const queue = global.queues[channel];
    if (move.receive !== undefined)
      return queue[0] === move.receive ? [{ states, queues: global.queues.with(channel, queue.slice(1)) }] : [];
    const sent = { states, queues: global.queues.with(channel, [...queue, move.send!]) };
    return this.document.channels[channel].lossy ? [sent, { states, queues: global.queues }] : [sent];
  }

  successors(global: Global): Global[] {
    return global.states.flatMap((_, machine) =>
      this.moves(global, machine).flatMap((move) => this.after(global, machine, move)),
    );
  }

  violates(global: Global, name: string): boolean {
    const { machines, claims = [] } = this.document;
    const receiving = (machine: number) => this.moves(global, machine).every((move) => move.receive !== undefined);
    const allFinal = machines.every(
      ({ final }, machine) => final?.includes(global.states[machine]) ?? this.moves(global, machine).length === 0,
    );
    const allEmpty = global.queues.every((queue) => queue.length === 0);
    if (name === 'deadlock-free') return machines.every((_, machine) => receiving(machine)) && !allFinal && allEmpty;
    if (name === 'never-stuck') return this.successors(global).length === 0 && !(allFinal && allEmpty);
    if (name === 'no-unspecified-reception') {
      return machines.some((_, machine) => {
        const moves = this.moves(global, machine);
        const refused = (move: Move) =>
          global.queues[this.channel(move.on)].length > 0 && this.after(global, machine, move).length === 0;
        return moves.length > 0 && receiving(machine) && moves.every(refused);
      });
    }

    const claim = claims.find((other) => typeof other !== 'string' && other.name === name) as PatternDocument;
    const queue = (channel: string) => global.queues[this.channel(channel)];
    const inStates = (states = {}) =>
      Object.entries(states).every(([machine, names]) =>
        [names].flat().includes(global.states[machines.findIndex((other) => other.name === machine)]),
      );
    if (claim.notStable) return allEmpty && inStates(claim.notStable);
    if (claim.halfDuplex) return claim.halfDuplex.every((channel) => queue(channel).length > 0);
    if (claim.bound) return Object.entries(claim.bound).some(([channel, most]) => queue(channel).length > most);
    if (claim.cannotArrive) {
      const { message, on, at } = claim.cannotArrive;
      return inStates(at) && queue(on).length > 0 && (message === undefined || queue(on)[0] === message);
    }
    // With messages of one letter, an expression without its spaces is a JavaScript one.
    const matches = ([channel, expression]: [string, string]) =>
      new RegExp(`^(${expression.replaceAll(' ', '')})$`).test(queue(channel).join(''));
    return claim.never!.some(
      ({ states, channels = {} }) => inStates(states) && Object.entries(channels).every(matches),
    );
  }

  /** Breadth first. `shortest` has each claim that was refuted; if `complete`, the others hold. */
  search(mostStates: number): { complete: boolean; shortest: Map<string, number>; reached: Global[] } {
    const shortest = new Map<string, number>();
    const seen = new Map(this.starts().map((global) => [JSON.stringify(global), { global, depth: 0 }]));
    let complete = true;
    for (const { global, depth } of seen.values()) {
      for (const claim of this.claims())
        if (!shortest.has(claim) && this.violates(global, claim)) shortest.set(claim, depth);
      complete &&= seen.size < mostStates;
      for (const next of complete ? this.successors(global) : []) {
        const key = JSON.stringify(next);
        if (!seen.has(key)) seen.set(key, { global: next, depth: depth + 1 });
      }
    }
    return { complete, shortest, reached: [...seen.values()].map(({ global }) => global) };
  }
}
