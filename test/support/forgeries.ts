// Arbitrary version 2 certificates, honest or forged in one way, for the property tests and the fuzzer.
import type { ProtocolDocument, Step } from '../../shared/documents.ts';
import { range } from './build.ts';
import type { Outline } from './outlines.ts';
import { type Global, Plain } from './plain.ts';
import type { Random } from './random.ts';
import { arbitraryStage, arbitraryWords, type Forgery } from './ranks.ts';
import { type ArbitraryTable, outlineOf } from './tables.ts';

/** The table with its places in any order. */
export function folded(random: Random, table: ArbitraryTable): Outline {
  const channels = table.plain.document.channels.map(({ name }) => name);
  const listed = channels.filter((name) => !table.forgotten.has(name) || random.chance(50));
  return { ...outlineOf(table), order: random.shuffled([...table.visible, ...listed]) };
}

export const canFold = ({ plain, trees, forgotten }: ArbitraryTable) =>
  Object.keys(trees).length === 0 &&
  plain.document.channels.every(({ name, capacity }) => capacity !== 0 || forgotten.has(name));

export const anyForm = (random: Random, table: ArbitraryTable) =>
  canFold(table) && random.chance(40) ? folded(random, table) : outlineOf(table);

/** A stage for each part of a "can always" claim. An exit is where the target holds if the hidden machines stay put. */
export function ranked(random: Random, table: ArbitraryTable, claim: string, forgery?: Forgery): Outline {
  const words = arbitraryWords(random, table, claim, forgery === 'exit');
  const stages: NonNullable<Outline['stages']> = [];
  const covers = [...table.plain.targets(claim)].map(([part, target]) => {
    const exits = new Set([...table.states].flatMap(([id, global]) => (target(global) ? id : [])));
    const staged = random.chance(25);
    if (staged)
      stages.push(
        arbitraryStage(random, table, new Set([...exits, ...random.subset([...table.states.keys()])]), forgery),
      );
    stages.push({ ...arbitraryStage(random, table, exits, forgery), ...(staged && { after: stages.length - 1 }) });
    return { parts: [part], stage: stages.length - 1, words };
  });
  return { stages, covers };
}

/** A chain through all visible machines. A forged one has links of any machines, and sets that may lack a state. */
export function chained(random: Random, table: ArbitraryTable, forged: boolean): Outline['blocked'] {
  const { plain, visible, forgotten } = table;
  const { machines, channels } = plain.document;
  function isIdle(global: Global, name: string): boolean {
    const machine = machines.findIndex((other) => other.name === name);
    return plain.moves(global, machine).every((move) => {
      if (!forgotten.has(move.on)) return plain.after(global, machine, move).length === 0;
      const { lossy, capacity } = channels[plain.channel(move.on)];
      return move.receive !== undefined || (!lossy && capacity !== undefined);
    });
  }
  const names = random.shuffled(forged && random.chance(10) ? machines.map(({ name }) => name) : visible);
  let left = [...table.states];
  const links: NonNullable<Outline['blocked']> = [];
  while (names.length > 0) {
    const link = names.splice(0, forged ? 1 + random.below(3) : 1);
    left = left.filter(([, global]) => link.every((name) => isIdle(global, name)));
    if (forged && random.chance(40)) left = random.subset(left, random.pick([0, 70]));
    links.push([link, left.length > 0 ? left.map(([id]) => id).join(' | ') : null]);
  }
  return links;
}

/** A random run. A forged one treats channels as if they had no capacity, or were lossy. */
export function wander(random: Random, document: ProtocolDocument, forged: boolean) {
  const change = forged ? random.pick([{ capacity: undefined }, { lossy: true }]) : {};
  const plain = new Plain({ ...document, channels: document.channels.map((channel) => ({ ...channel, ...change })) });
  let end = random.pick(plain.starts());
  const start = Object.fromEntries(document.machines.map(({ name }, at) => [name, end.states[at]]));
  const stepsFrom = (global: Global) =>
    document.machines.flatMap(({ name }, machine) =>
      plain
        .moves(global, machine)
        .map((move) => ({ machine, step: { machine: name, from: global.states[machine], ...move } })),
    );

  function options(global: Global): [Step[], Global][] {
    return stepsFrom(global).flatMap(({ machine, step }): [Step[], Global][] => {
      const { lossy, capacity } = plain.document.channels[plain.channel(step.on)] ?? {};
      const [alone] = plain.after(global, machine, { to: step.to });
      if (!step.on) return [[[step], alone]];
      const lost: [Step[], Global][] = lossy && step.send ? [[[{ ...step, lost: true }], alone]] : [];
      const delivered = plain.after(global, machine, step).filter(({ queues }) => queues !== global.queues);
      const partners = stepsFrom(global).filter(
        (other) =>
          capacity === 0 &&
          other.machine !== machine &&
          step.send &&
          other.step.on === step.on &&
          other.step.receive === step.send,
      );
      return [
        ...lost,
        ...delivered.map((next): [Step[], Global] => [[step], next]),
        ...partners.map((other): [Step[], Global] => [
          [step, other.step],
          plain.after(alone, other.machine, { to: other.step.to })[0],
        ]),
      ];
    });
  }
  const steps = range(random.below(9)).flatMap(() => {
    const [taken, next] = random.pick(options(end)) ?? [[], end];
    end = next;
    return taken;
  });
  return { start, steps, end };
}

/** The table without some states, which it may well need. */
export function without(table: ArbitraryTable, unwanted: (global: Global) => boolean): ArbitraryTable {
  const states = [...table.states].filter(([, global]) => !unwanted(global));
  return states.length > 0 ? { ...table, states: new Map(states) } : table;
}
