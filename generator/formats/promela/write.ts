import { fail } from '../../../shared/errors.js';
import { goalsOf } from '../../semantics/goal.js';
import { type Channel, SEND, type System } from '../../semantics/system.js';
import { chunks } from '../chunks.js';
import { commented } from '../identifiers.js';
import type { Export } from '../export.js';
import { heading, INVERTED, isInverted } from './heading.js';
import { LARGE_SIZE, MOST_CHANNELS, MOST_OPTIONS, MOST_PROCESSES, MOST_SIZE, VECTOR_SIZE } from './limits.js';
import { matcherVariables } from './matcher.js';
import { type Assertion, assertionOf } from './monitor.js';
import { moveOptions } from './moves.js';
import { Names } from './names.js';
import { typeFor } from './syntax.js';

/** A loop over options. All state is in global variables, so it makes no difference which process has an option. */
interface Process {
  name: string;
  comment: string;
  options: string[];
}

/** Characters of an assertion that cost the C compiler about as much as one move. */
const CHARACTERS_PER_MOVE = 200;

const isBuffered = ({ capacity }: Channel): boolean => capacity > 0;

/** A Promela model in which the channels without a capacity are cut at a bound, and a monitor that asserts each claim. */
export function toPromela(job: Export): string {
  const { system, claims, bound, warn } = job;
  const { machines } = system;
  const channels = system.channels.filter(isBuffered);
  if (channels.length > MOST_CHANNELS)
    fail('', `it has ${channels.length} channels, and spin's limit is ${MOST_CHANNELS}`);
  let size = 0;
  function grow(amount: number): void {
    size += amount;
    if (size > MOST_SIZE)
      fail('', `its states, moves and claims pass the limit of ${MOST_SIZE} for a verifier that spin can build`);
  }
  for (const { states, moves } of machines) grow(Math.max(states.length, moves.flat().length));

  const names = new Names(system);
  for (const move of machines.flatMap(({ moves }) => moves.flat()))
    if (move.kind === SEND) grow(Math.max(0, names.partnersOf(move).length - 1));
  const assertions: Assertion[] = [];
  for (const goal of goalsOf(system, claims)) {
    const assertion = assertionOf(names, goal);
    if (!assertion) continue;
    grow(Math.ceil(assertion.option.length / CHARACTERS_PER_MOVE));
    assertions.push(assertion);
  }
  const processes = processesOf(names, assertions);
  requireRoom(names, processes.length, bound);
  if (isInverted(claims)) warn(INVERTED);
  if (size > LARGE_SIZE)
    warn(`with ${size} states, moves and parts of claims, spin's verifier may take minutes to compile`);

  return [
    ...heading(job, size),
    ...declarations(names),
    'hidden byte hit;',
    ...matcherVariables(Math.max(0, ...assertions.map(({ marks }) => marks))),
    ...processes.flatMap(proctype),
    ...init(system, names, processes),
    '',
  ].join('\n');
}

/** A process for each machine and one for the monitor, as far as spin's limits allow. */
function processesOf(names: Names, assertions: Assertion[]): Process[] {
  const split = (name: string, comment: string, options: string[]): Process[] =>
    chunks(options, MOST_OPTIONS).map((part, at) => ({
      name: at > 0 ? `${name}_${at}` : name,
      comment,
      options: part,
    }));
  const monitors = split(
    'monitor',
    'the claims',
    assertions.map(({ option }) => option),
  );
  const movers = names.system.machines.flatMap(({ name }, machine) =>
    split(`machine${machine}`, commented(name), moveOptions(names, machine)),
  );
  if (movers.length + monitors.length <= MOST_PROCESSES) return [...movers, ...monitors];
  const options = movers.flatMap((process) => process.options);
  return [...split('machines', 'too many for a process each', options), ...monitors];
}

/** Refuses channels with which a global state does not fit in the verifier's vector. */
function requireRoom({ system, messages }: Names, processes: number, bound: number): void {
  // Room for the vector's own fields, and for the header and the padding of each process and channel.
  const overhead = 64 + 16 * (processes + system.channels.filter(isBuffered).length);
  const states = system.machines.reduce((sum, machine) => sum + typeFor(machine.states.length).bytes, 0);
  const slots = Math.floor((VECTOR_SIZE - overhead - states) / typeFor(messages.size).bytes);
  const capacities = system.channels.map(({ capacity }) => capacity).filter((capacity) => capacity < Infinity);
  const declared = capacities.reduce((sum, capacity) => sum + capacity, 0);
  const unbounded = system.channels.length - capacities.length;
  const tooLarge = `a state passes the limit of ${VECTOR_SIZE} bytes for spin`;
  if (declared > 0 && declared + unbounded > slots) fail('', `with capacities that add up to ${declared}, ${tooLarge}`);
  const largest = Math.floor((slots - declared) / unbounded);
  if (bound > largest) fail('', `with --bound ${bound} ${tooLarge}; the most is ${largest}`);
}

function declarations(names: Names): string[] {
  const { system, messages, channels, machines } = names;
  const slot = typeFor(messages.size).name;
  return [
    ...[...messages].map(([name, id], number) => `#define ${id} ${number + 1} /* ${commented(name)} */`),
    ...system.channels.map((channel, at) =>
      isBuffered(channel)
        ? `chan ${channels[at]} = [${names.slots(at)}] of { ${slot} }; /* ${commented(channel.name)} */`
        : `/* ${channels[at]} has capacity 0: a send and its receive are one step. It is ${commented(channel.name)} */`,
    ),
    ...system.machines.map(
      ({ states, initial }, at) => `${typeFor(states.length).name} ${machines[at]} = ${initial[0]};`,
    ),
  ];
}

function proctype({ name, comment, options }: Process): string[] {
  const loop = ['  do', ...options.map((option) => `  :: ${option}`), '  od'];
  return ['', `proctype ${name}() { /* ${comment} */`, 'end:', ...loop, '}'];
}

function init({ machines }: System, names: Names, processes: Process[]): string[] {
  const choice = (options: string[]): string => `if ${options.map((option) => `:: ${option}`).join(' ')} fi`;
  const starts = machines.flatMap(({ initial }, machine) => {
    const options = initial.map((state) => `${names.machines[machine]} = ${state}`);
    return options.length > 1 ? [options] : [];
  });
  if (starts.flat().length > MOST_OPTIONS)
    fail('', `its machines choose among more than the limit of ${MOST_OPTIONS} initial states for spin`);
  const statements = [...starts.map(choice), ...processes.map(({ name }) => `run ${name}()`), 'skip'];
  return ['', 'init {', '  atomic {', statements.map((line) => `    ${line}`).join(';\n'), '  }', '}'];
}
