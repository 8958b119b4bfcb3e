// The global states that a named claim speaks of. Its short forms are spelt out here.
import type { PatternDocument, States } from './documents.js';
import { fail, key, lookUp, quote } from './errors.js';
import { EMPTY_WORD, type Expression, parseExpression } from './expression.js';
import type { System } from './machines.js';

/** Sets of states for some machines, and expressions for some channels. The others are free. */
export interface Alternative {
  states: Map<string, Set<string>>;
  channels: Map<string, Expression>;
}

export class AlternativeReader {
  // These two are shared between claims, so that a short file of many cannot fill the memory.
  private readonly allEmpty: Map<string, Expression>;
  private readonly bounds = new Map<string, Expression>();

  constructor(
    private readonly system: System,
    private readonly maxDepth: number,
  ) {
    this.allEmpty = new Map([...system.channels.keys()].map((name) => [name, EMPTY_WORD]));
  }

  /** By the schema, a claim has exactly one form. */
  alternativesOf(claim: PatternDocument, place: string): Alternative[] {
    const { notStable, cannotArrive, halfDuplex, bound = {} } = claim;
    const listed = claim.never ?? claim.canAlwaysReach ?? claim.reachable;
    if (listed) {
      return listed.map(({ states, channels }, at) =>
        this.read(`${place}/${at}`, states, channels),
      );
    }
    if (notStable) return [{ ...this.read(place, notStable), channels: this.allEmpty }];
    if (halfDuplex) {
      const [one, other] = halfDuplex;
      return [this.read(place, {}, { [one]: '.+', [other]: '.+' })];
    }
    if (cannotArrive) {
      const { message, on, at } = cannotArrive;
      const head = message ? `'${message.replaceAll("'", "''")}'` : '.';
      return [this.read(place, at, { [on]: `${head} .*` })];
    }
    return Object.keys(bound)
      .sort()
      .map((channel) => {
        const tooLong = `${'.'.repeat(bound[channel] + 1)}.*`;
        return this.read(`${place}/${key(channel)}`, {}, { [channel]: tooLong });
      });
  }

  private read(
    place: string,
    states: States = {},
    channels: Record<string, string> = {},
  ): Alternative {
    const alternative: Alternative = { states: new Map(), channels: new Map() };
    for (const [name, listed] of Object.entries(states)) {
      const machine = lookUp(this.system.machines, name, 'machine', place);
      const names = [listed].flat();
      for (const state of names) lookUp(machine.states, state, 'state', place);
      alternative.states.set(name, new Set(names));
    }
    for (const [channel, source] of Object.entries(channels)) {
      alternative.channels.set(channel, this.expression(place, channel, source));
    }
    return alternative;
  }

  private expression(place: string, channel: string, source: string): Expression {
    const { messages } = lookUp(this.system.channels, channel, 'channel', place);
    const refuse = (reason: string, offset: number): never =>
      fail(place, `${quote(channel)}, character ${offset + 1}: ${reason}`);
    const expression =
      this.bounds.get(source) ?? parseExpression(source, messages, this.maxDepth, refuse);
    // The expression of a bound names no message, so it is the same on every channel.
    if (/^\.+\*$/.test(source)) this.bounds.set(source, expression);
    return expression;
  }
}
