import { describeContent, describeState, describeStep } from '../../checker/index.js';
import type { Step } from '../../shared/documents.js';
import { show } from '../../shared/errors.js';
import type { Protocol } from '../../shared/protocol.js';
import { actionLabel } from '../formats/labels.js';
import type { Analysis, Answer, Arrival, ChannelAnswer, Marked } from '../analysis/answers.js';
import { count } from '../support/count.js';
import { groupBy } from '../support/group-by.js';
import type { Structure } from '../analysis/uncertified.js';

const MOST_LINES = 60;
/** The steps that are shown from each end of a long run. */
const STEPS_SHOWN = 30;

const say = (answer: Answer): string => (answer === 'unknown' ? answer : answer ? 'yes' : 'no');

/** What follows an answer that the checker did not give. */
function mark<Field extends string>({ uncertified }: Marked<Field>, field: Field): string {
  return uncertified.includes(field) ? ' (not certified)' : '';
}

function brief(steps: Step[]): string {
  const skipped = steps.length - 2 * STEPS_SHOWN;
  if (skipped > 0)
    return `${brief(steps.slice(0, STEPS_SHOWN))}, (${count(skipped, 'more step')}), ${brief(steps.slice(-STEPS_SHOWN))}`;
  return steps
    .map((step) => `${show(step.machine)}${actionLabel(step) || ' moves'}${step.lost ? ' (lost)' : ''}`)
    .join(', ');
}

export function indented<T>(items: T[], describe: (item: T) => string | string[]): string[] {
  const more = items.length > MOST_LINES ? [`and ${items.length - MOST_LINES} more, which --json lists`] : [];
  return [...items.slice(0, MOST_LINES).flatMap(describe), ...more].map((line) => `  ${line}`);
}

export const unknownFor = (number: number, noun: string, what: string): string[] =>
  number > 0 ? [`  unknown for ${count(number, noun)}: ${what}`] : [];

const byState = (arrivals: Arrival[]): [string, Arrival[]][] => [
  ...groupBy(arrivals, ({ machine, state }) => `${show(machine)} in ${show(state)}`),
];

function messages(arrivals: Arrival[]): string {
  return [...groupBy(arrivals, ({ channel }) => show(channel))]
    .map(([channel, list]) => `${list.map(({ message }) => show(message)).join(' ')} on ${channel}`)
    .join('; ');
}

/** The paper's deadlock has empty channels, so its "yes" never stands without the answer for full ones. */
export function describeDeadlock({ deadlockFree, neverStuck, stuck }: Analysis): string[] {
  const caveats = {
    true: '',
    false: ', but it gets stuck with messages left in its channels',
    unknown: ', but whether it gets stuck with messages left in its channels is unknown',
  };
  const when = stuck?.trace.length ? `after ${brief(stuck.trace)}` : 'at the start';
  return [
    `Deadlock-free: ${say(deadlockFree)}${deadlockFree === true ? caveats[`${neverStuck}`] : ''}`,
    `Never stuck: ${say(neverStuck)}`,
    ...(stuck
      ? [
          `  stuck ${when}`,
          `  in ${describeState(stuck.end.state)}, with channels ${describeContent(stuck.end.content)}`,
        ]
      : []),
  ];
}

function describeArrivals([place, arrivals]: [string, Arrival[]]): string {
  const [known, open] = [true, 'unknown'].map((answer) =>
    messages(arrivals.filter(({ arrives }) => arrives === answer)),
  );
  return `${place}: ${[known, open && `unknown: ${open}`].filter(Boolean).join('; ') || 'no message can arrive'}`;
}

function describeChannel(channel: ChannelAnswer): string[] {
  const { name, bound, atLeast, prefix, loop, blocked, blockedRun } = channel;
  const size = `${bound === 'unbounded' ? bound : `bound ${bound}`}${mark(channel, 'bound')}`;
  const seen = atLeast ? `, at least ${atLeast}${mark(channel, 'atLeast')}` : '';
  return [
    `${show(name)}: ${size}${seen}; can be blocked for good: ${say(blocked)}`,
    ...(loop
      ? [`  ${prefix?.length ? `after ${brief(prefix)}, repeat` : 'from the start, repeat'} ${brief(loop)}`]
      : []),
    ...(blockedRun ? [`  blocked after ${brief(blockedRun)}`] : []),
  ];
}

function describeStructure({ shape, decidable, machines, affinity, consequences }: Structure): string[] {
  const cycle = (states: string[] | null): string => (states ? states.map(show).join(' ') : 'none');
  let affine = 'not defined: this is not a pair of SR-machines with a reliable, unbounded channel each way';
  if (affinity?.affine === 'unknown') affine = 'unknown: the machines are too large to compare in the time';
  if (affinity?.affine === true)
    affine = `yes (Thm 6.1), with a chance of error below ${affinity.errorBound.toExponential(0)}`;
  if (affinity?.affine === false) {
    affine = `no: only ${show(affinity.witness.machine)} has a round trip with the histories ${describeContent(affinity.witness.histories)}`;
  }
  const lines = indented(machines, ({ name, sr, whyNot, sendCycle, receiveCycle }) => {
    const kind = sr ? 'an SR-machine' : `not an SR-machine (${whyNot.join('; ')})`;
    return `${show(name)}: ${kind}; send cycle: ${cycle(sendCycle)}; receive cycle: ${cycle(receiveCycle)}`;
  });
  return [`  graph: ${shape}; ${decidable}`, ...lines, ...indented([`affine: ${affine}`, ...consequences], String)];
}

export function describeHalfDuplex({ halfDuplex, omitted }: Analysis): string[] {
  return [
    `Half-duplex${halfDuplex.length > 0 ? '' : ': no two channels join two machines in opposite directions'}`,
    ...indented(halfDuplex, ({ channels, holds }) => `${channels.map(show).join(' and ')}: ${say(holds)}`),
    ...unknownFor(omitted.halfDuplex, 'more pair', 'too many to list'),
  ];
}

export const describeChannels = ({ channels }: Analysis): string[] => [
  'Channels',
  ...indented(channels, describeChannel),
];

export function describeAnalysis(protocol: Protocol, analysis: Analysis): string[] {
  const { stable, stableComplete, unspecifiedReceptions, deadMoves, omitted } = analysis;
  const order = [...protocol.machines.keys()].map(show).join(' ');
  return [
    `Stable composite states (${order}): ${stable.length}${stableComplete ? ', and no other' : '; whether there are others is unknown'}`,
    ...indented(stable, (states) => states.map(show).join(' ')),
    ...describeDeadlock(analysis),
    'Messages that can arrive',
    ...indented(byState(analysis.arrivals), describeArrivals),
    ...unknownFor(omitted.arrivals, 'more arrival', 'too many to list'),
    `Well-formed: ${say(analysis.wellFormed)}`,
    ...indented(
      byState(unspecifiedReceptions),
      ([place, list]) => `unspecified reception at ${place}: ${messages(list)}`,
    ),
    ...indented(deadMoves, (move) => `never fires: ${describeStep(move)}`),
    ...unknownFor(omitted.deadMoves, 'move', 'may or may not fire'),
    ...describeHalfDuplex(analysis),
    ...describeChannels(analysis),
    `Structure${mark(analysis, 'structure')}`,
    ...describeStructure(analysis.structure),
  ];
}
