import { describeContent, describeStep } from '../../checker/index.js';
import type { Step } from '../../shared/documents.js';
import { show } from '../../shared/errors.js';
import type { Protocol } from '../../shared/protocol.js';
import { actionLabel } from './chart.js';
import type { Analysis, Answer, Arrival, ChannelAnswer } from '../analysis/answers.js';
import type { Structure } from '../analysis/uncertified.js';

const MOST_LINES = 60;

const say = (answer: Answer): string => (answer === 'unknown' ? answer : answer ? 'yes' : 'no');
const brief = (steps: Step[]): string =>
  steps.map((step) => `${show(step.machine)}${actionLabel(step) || ' moves'}${step.lost ? ' (lost)' : ''}`).join(', ');

function indented(lines: string[]): string[] {
  const more = lines.length > MOST_LINES ? [`and ${lines.length - MOST_LINES} more; --json lists them all`] : [];
  return [...lines.slice(0, MOST_LINES), ...more].map((line) => `  ${line}`);
}

function byState(arrivals: Arrival[]): Map<string, Arrival[]> {
  const groups = new Map<string, Arrival[]>();
  for (const arrival of arrivals) {
    const key = `${show(arrival.machine)} in ${show(arrival.state)}`;
    groups.set(key, [...(groups.get(key) ?? []), arrival]);
  }
  return groups;
}

function messages(arrivals: Arrival[]): string {
  const channels = [...new Set(arrivals.map(({ channel }) => channel))];
  const on = (channel: string): string[] =>
    arrivals.filter((arrival) => arrival.channel === channel).map(({ message }) => show(message));
  return channels.map((channel) => `${on(channel).join(' ')} on ${show(channel)}`).join('; ');
}

function describeArrivals([place, arrivals]: [string, Arrival[]]): string {
  const [known, open] = [true, 'unknown'].map((answer) =>
    messages(arrivals.filter(({ arrives }) => arrives === answer)),
  );
  return `${place}: ${[known, open && `unknown: ${open}`].filter(Boolean).join('; ') || 'no message can arrive'}`;
}

function describeChannel({ name, bound, atLeast, prefix, loop, blocked, blockedRun }: ChannelAnswer): string[] {
  const size = bound === 'unbounded' ? bound : `bound ${bound}${bound === 'unknown' ? `, at least ${atLeast}` : ''}`;
  return [
    `${show(name)}: ${size}; can be blocked for good: ${say(blocked)}`,
    ...(loop
      ? [`  ${prefix?.length ? `after ${brief(prefix)}, repeat` : 'from the start, repeat'} ${brief(loop)}`]
      : []),
    ...(blockedRun ? [`  blocked after ${brief(blockedRun)}`] : []),
  ];
}

function describeStructure({ shape, decidable, machines, affinity, consequences }: Structure): string[] {
  const cycle = (states: string[] | null): string => (states ? states.map(show).join(' ') : 'none');
  let affine = 'not defined: this is not a pair of SR-machines with a reliable channel each way';
  if (affinity?.affine === 'unknown') affine = 'unknown: the machines are too large';
  if (affinity?.affine === true)
    affine = `yes (Thm 6.1), with a chance of error below ${affinity.errorBound.toExponential(0)}`;
  if (affinity?.affine === false) {
    affine = `no: only ${show(affinity.witness.machine)} has a round trip with the histories ${describeContent(affinity.witness.histories)}`;
  }
  const lines = machines.map(({ name, sr, whyNot, sendCycle, receiveCycle }) => {
    const kind = sr ? 'an SR-machine' : `not an SR-machine (${whyNot.join('; ')})`;
    return `${show(name)}: ${kind}; send cycle: ${cycle(sendCycle)}; receive cycle: ${cycle(receiveCycle)}`;
  });
  return [`  graph: ${shape}; ${decidable}`, ...indented(lines), ...indented([`affine: ${affine}`, ...consequences])];
}

export function describeAnalysis(protocol: Protocol, analysis: Analysis): string[] {
  const { stable, stableComplete, unspecifiedReceptions, deadMoves, halfDuplex } = analysis;
  const order = [...protocol.machines.keys()].map(show).join(' ');
  const pairs = halfDuplex.map(({ channels, holds }) => `${channels.map(show).join(' and ')}: ${say(holds)}`);
  return [
    `Stable composite states (${order}): ${stable.length}${stableComplete ? ', and no other' : '; whether there are others is unknown'}`,
    ...indented(stable.map((states) => states.map(show).join(' '))),
    `Deadlock-free: ${say(analysis.deadlockFree)}`,
    'Messages that can arrive',
    ...indented([...byState(analysis.arrivals)].map(describeArrivals)),
    `Well-formed: ${say(analysis.wellFormed)}`,
    ...indented(
      [...byState(unspecifiedReceptions)].map(
        ([place, list]) => `unspecified reception at ${place}: ${messages(list)}`,
      ),
    ),
    ...indented(deadMoves.map((move) => `never fires: ${describeStep(move)}`)),
    `Half-duplex${pairs.length > 0 ? '' : ': no two channels join two machines in opposite directions'}`,
    ...indented(pairs),
    'Channels',
    ...indented(analysis.channels.flatMap(describeChannel)),
    'Structure (not certified)',
    ...describeStructure(analysis.structure),
  ];
}
