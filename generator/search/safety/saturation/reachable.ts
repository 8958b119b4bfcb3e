// The reachable global states as one set of words, exactly or with some channels simplified.
import { withLoose } from '../../../sets/remainders.js';
import { type ContentSet, Store } from '../../../sets/store.js';
import { widener } from '../../../sets/widen.js';
import { fold, type Folding } from '../../../semantics/folding.js';
import type { MachineId, MessageId, Move, System } from '../../../semantics/system.js';
import { Meter } from '../../../support/budget.js';
import { STACK } from '../../../support/costs.js';
import type { Task } from '../../schedule/scheduler.js';
import { type Domain, WordDomain } from './domain.js';
import { levelsOf } from './levels.js';
import { placesFor } from './order.js';
import { Precedence } from './precedence.js';
import { Saturation } from './saturate.js';
import { spellOut } from './spell-out.js';
import type { ChannelAbstraction } from './abstractions.js';

export interface Reachable {
  folding: Folding;
  store: Store;
  /** It leaves the loose messages out. */
  set: ContentSet;
  /** By place. */
  loose: Set<MessageId>[];
  /** Whether a move of the folding sends or receives a loose message. */
  isLoose: (move: Move) => boolean;
  /** Whether the set may hold states that no run reaches, and whether it may lack some that one does. */
  enlarged: boolean;
  truncated: boolean;
}

export function* reachable(
  system: System,
  order: MachineId[],
  abstractions: ChannelAbstraction[],
  meter: Meter,
): Task<Reachable> {
  // A join makes a channel independent of the levels below it, so its users must be above.
  const folding = fold(
    system,
    placesFor(system, order, (channel) => abstractions[channel].kind === 'precedence'),
  );
  // The recursions over the diagram are as deep as it has levels, so the stack is claimed for them here.
  meter.descend(STACK.saturate * folding.channels.length);
  meter.ascend(STACK.saturate * folding.channels.length);
  const store = new Store(meter);
  const domains: Domain[] = [];
  const loose = folding.channels.map(() => new Set<MessageId>());
  for (const [channel, place] of folding.channelHere.entries()) {
    domains[place] = domainFor(folding, store, place, abstractions[channel]);
    loose[place] = new Set(abstractions[channel].loose);
  }
  const isLoose = ({ channel, message }: Move): boolean => channel >= 0 && loose[channel].has(message);

  // The diagram is many times the size of the set, and is given up as soon as that is known.
  const scratch = new Meter(meter.budget);
  try {
    const compiled = levelsOf(folding, domains, isLoose, scratch);
    const saturation = new Saturation(compiled, scratch);
    const root = yield* saturation.reach(
      compiled.levels.map(({ domain, values }, place) =>
        domain
          ? [domain.of(folding.channels[place].initial.filter((message) => !loose[place].has(message)))]
          : folding.machines[folding.machineAt[place]].initial.map((state) => values[state]),
      ),
    );
    const set = yield* spellOut(saturation.diagram, root, compiled.levels, store);
    const some = (key: 'enlarged' | 'truncated'): boolean => domains.some((domain) => domain[key]);
    const enlarged = some('enlarged') || loose.some(({ size }) => size > 0);
    return { folding, store, set, loose, isLoose, enlarged, truncated: some('truncated') };
  } finally {
    scratch.release();
  }
}

/** The same states with the loose messages spelt out, for goals that look at them. */
export function inFull(found: Reachable): Reachable {
  const { store, set, loose } = found;
  return { ...found, set: withLoose(store, set, loose), loose: [], isLoose: () => false };
}

function domainFor({ channels }: Folding, store: Store, place: number, abstraction: ChannelAbstraction): Domain {
  const { sent, capacity } = channels[place];
  if (abstraction.kind === 'precedence') return new Precedence(store, place, sent);
  const { kind, length, depth = 0 } = abstraction;
  const precision = { slack: length, subwords: 1 + depth, depth };
  const widen = kind === 'widened' ? widener(store, Object.assign([], { [place]: precision })) : undefined;
  return new WordDomain(store, place, capacity, length, widen);
}
