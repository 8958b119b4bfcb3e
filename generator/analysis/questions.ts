// The questions of section 4 of the paper, as claims. A refuted claim is a "yes, this can happen".
import type { PatternDocument, States } from '../../shared/documents.js';
import { show } from '../../shared/errors.js';
import { nameContent, nameStates, type Path, Simulation } from '../model/run.js';
import { RECEIVE, type System } from '../model/system.js';

const quoted = (message: string): string => `'${message.replaceAll("'", "''")}'`;

/** Names must be distinct and of bounded length, whatever the protocol's own names are. */
function title(text: string, ...numbers: number[]): string {
  return text.length <= 200 ? text : `${text.slice(0, 200)}... ${numbers.join()}`.slice(-1000);
}

const allEmpty = ({ channels }: System): Record<string, string> =>
  Object.fromEntries(channels.map(({ name }) => [name, '()']));

export function notStable(system: System, states: number[], index: number): PatternDocument {
  const names = states.map((state, machine) => show(system.machines[machine].states[state]));
  return { name: title(`not stable: ${names.join(' ')}`, index), notStable: nameStates(system, states) };
}

/** That no composite state outside a list is stable. Gives nothing if the list has them all. */
export function noOtherStable(system: System, stable: number[][]): PatternDocument | undefined {
  const never: NonNullable<PatternDocument['never']> = [];
  const channels = allEmpty(system);
  // Each composite state that is not listed leaves the tree of the listed ones at one machine.
  function visit(group: number[][], machine: number, prefix: [string, string][]): void {
    if (machine === system.machines.length) return;
    const { name, states } = system.machines[machine];
    const branches = states.map((_, state) => group.filter((member) => member[machine] === state));
    const others = states.filter((_, state) => branches[state].length === 0);
    if (others.length > 0)
      never.push({ states: Object.fromEntries<string | string[]>([...prefix, [name, others]]), channels });
    branches.forEach(
      (branch, state) => branch.length > 0 && visit(branch, machine + 1, [...prefix, [name, states[state]]]),
    );
  }
  visit(stable, 0, []);
  return never.length > 0 ? { name: `no stable state but the ${stable.length} found`, never } : undefined;
}

export function neverIn({ machines }: System, machine: number, state: number): PatternDocument {
  const { name, states } = machines[machine];
  return {
    name: title(`${show(name)} is never in ${show(states[state])}`, machine, state),
    never: [{ states: { [name]: states[state] } }],
  };
}

export interface ArrivalQuestion {
  machine: number;
  state: number;
  channel: number;
  message: number;
  question: PatternDocument;
}

/** One for each state of each machine and each message that is sent on a channel that the machine reads. */
export function arrivalQuestions({ machines, channels }: System): ArrivalQuestion[] {
  return machines.flatMap(({ name, states }, machine) =>
    states.flatMap((at, state) =>
      channels.flatMap(({ name: on, readers, messages, sent }, channel) =>
        (readers.includes(machine) ? messages.slice(0, sent) : []).map((text, message) => {
          const label = title(
            `${show(text)} cannot arrive on ${show(on)} at ${show(name)} in ${show(at)}`,
            machine,
            state,
            channel,
            message,
          );
          return {
            machine,
            state,
            channel,
            message,
            question: { name: label, cannotArrive: { message: text, on, at: { [name]: at } } },
          };
        }),
      ),
    ),
  );
}

export function atMost({ channels }: System, channel: number, most: number): PatternDocument {
  return {
    name: title(`${show(channels[channel].name)} holds at most ${most}`, channel, most),
    bound: { [channels[channel].name]: most },
  };
}

/** One for each two channels that join two machines in opposite directions. */
export function halfDuplexQuestions({ channels }: System): PatternDocument[] {
  const ends = channels.map(({ writers, readers }) =>
    writers.length === 1 && readers.length === 1 ? [writers[0], readers[0]] : [-1, -1],
  );
  return channels.flatMap(({ name }, one) =>
    channels.flatMap((other, two): PatternDocument[] => {
      const opposite =
        one < two && ends[one][0] !== ends[one][1] && ends[one][0] === ends[two][1] && ends[one][1] === ends[two][0];
      return opposite
        ? [{ name: title(`half-duplex: ${show(name)} ${show(other.name)}`, one, two), halfDuplex: [name, other.name] }]
        : [];
    }),
  );
}

/** That a channel never has a head that none of its readers can reach a move for. Gives nothing if there is no such case. */
export function neverHopeless({ machines, channels }: System, channel: number): PatternDocument | undefined {
  const { name, readers, messages, sent } = channels[channel];
  const never = messages.slice(0, sent).flatMap((text, message) => {
    const hopeless = readers.map((reader): [string, string[]] => {
      const { moves, states } = machines[reader];
      const hopeful = new Set<number>();
      for (let size = -1; size < hopeful.size;) {
        size = hopeful.size;
        moves.forEach((list, state) => {
          const helps = list.some((move) =>
            move.kind === RECEIVE && move.channel === channel ? move.message === message : hopeful.has(move.to),
          );
          if (helps) hopeful.add(state);
        });
      }
      return [machines[reader].name, states.filter((_, state) => !hopeful.has(state))];
    });
    const states: States = Object.fromEntries(hopeless);
    return hopeless.every(([, list]) => list.length > 0)
      ? [{ states, channels: { [name]: `${quoted(text)} .*` } }]
      : [];
  });
  return never.length > 0
    ? { name: title(`the head of ${show(name)} always has a move ahead`, channel), never }
    : undefined;
}

/** That the last global state of a path, in which a channel is blocked, is not reachable. */
export function neverBlockedState(system: System, channel: number, { start, steps }: Path): PatternDocument {
  const simulation = new Simulation(system, start);
  for (const step of steps) simulation.apply(step);
  const words = Object.entries(nameContent(system, simulation.content)).map(
    ([name, word]) => [name, word.map(quoted).join(' ')] as const,
  );
  const never = [
    { states: nameStates(system, simulation.states), channels: { ...allEmpty(system), ...Object.fromEntries(words) } },
  ];
  return { name: title(`never in a state that blocks ${show(system.channels[channel].name)}`, channel), never };
}
