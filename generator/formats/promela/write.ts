import { fail } from '../../../shared/errors.js';
import { goalsOf } from '../../model/goal.js';
import type { System } from '../../model/system.js';
import { chunks } from '../chunks.js';
import { commented } from '../identifiers.js';
import type { Export } from '../export.js';
import {
  LARGE_SIZE,
  MOST_CHANNELS,
  MOST_OPTIMISED,
  MOST_OPTIONS,
  MOST_PROCESSES,
  MOST_SIZE,
  VECTOR_SIZE,
} from './limits.js';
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

/** A Promela model with channels of a given capacity, and a monitor that asserts each claim. */
export function toPromela({ system, claims, bound, warn }: Export): string {
  const { machines, channels } = system;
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
  const assertions: Assertion[] = [];
  for (const goal of goalsOf(system, claims)) {
    const assertion = assertionOf(names, goal);
    if (!assertion) continue;
    grow(Math.ceil(assertion.option.length / CHARACTERS_PER_MOVE));
    assertions.push(assertion);
  }
  const processes = processesOf(names, assertions);
  const largest = largestBound(names, processes.length);
  if (bound > largest)
    fail('', `with --bound ${bound} a state passes the limit of ${VECTOR_SIZE} bytes for spin; the most is ${largest}`);
  if (size > LARGE_SIZE)
    warn(`with ${size} states, moves and parts of claims, spin's verifier may take minutes to compile`);

  return [
    ...heading(bound, size),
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

/** The longest channels with which a global state fits in the verifier's vector. */
function largestBound({ system, messages }: Names, processes: number): number {
  // Room for the vector's own fields, and for the header and the padding of each process and channel.
  const overhead = 64 + 16 * (processes + system.channels.length);
  const states = system.machines.reduce((sum, machine) => sum + typeFor(machine.states.length).bytes, 0);
  return Math.floor((VECTOR_SIZE - overhead - states) / (system.channels.length * typeFor(messages.size).bytes));
}

function heading(bound: number, size: number): string[] {
  const flags = `${size > MOST_OPTIMISED ? '-O0' : '-O1'} -DSAFETY -DNOREDUCE -DVECTORSZ=${VECTOR_SIZE}`;
  return [
    `/* Each channel holds at most ${bound} messages. A violation found here is real; the absence of one says nothing about`,
    '   longer channels. If pan says that the search depth is too small, its search is not complete: raise -m.',
    `   Check with: spin -a FILE && cc ${flags} -o pan pan.c && ./pan -m1000000 */`,
    `#define BOUND ${bound}`,
  ];
}

function declarations({ system, messages, channels, machines }: Names): string[] {
  const slot = typeFor(messages.size).name;
  return [
    ...[...messages].map(([name, id], number) => `#define ${id} ${number + 1} /* ${commented(name)} */`),
    ...system.channels.map(({ name }, at) => `chan ${channels[at]} = [BOUND] of { ${slot} }; /* ${commented(name)} */`),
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
