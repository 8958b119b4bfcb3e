import type { GlobalState } from '../../checker/index.js';
import type { Step } from '../../shared/documents.js';
import { nameSteps } from '../semantics/run.js';
import { compare, RECEIVE } from '../semantics/system.js';
import { blockingOf } from './blocked.js';
import type { Answer, Evidence } from './checked-answers.js';
import type { Inquiry } from './inquiry.js';
import { atMostName, noOtherStableName } from './questions.js';
import { type Structure, structureOf } from './uncertified.js';

export type { Answer };

/** An object with answers. Each is the checker's, or follows from its verdicts alone, unless it is named here. */
export interface Marked<Field extends string> {
  /** The fields of this object whose answers the checker did not give. */
  uncertified: Field[];
}

export interface Arrival {
  machine: string;
  state: string;
  channel: string;
  message: string;
  arrives: Answer;
}

export interface ChannelAnswer extends Marked<'bound' | 'atLeast' | 'blocked'> {
  name: string;
  /** The greatest number of messages that it holds. */
  bound: number | 'unbounded' | 'unknown';
  /** With `unknown`, a length that it does reach. */
  atLeast?: number;
  /** With `unbounded`: after `prefix`, `loop` can be repeated for ever and lengthens the channel. */
  prefix?: Step[];
  loop?: Step[];
  /** Whether a message can be left at its head for good, and a run to such a state. */
  blocked: Answer;
  blockedRun?: Step[];
}

export interface Analysis extends Marked<'structure'> {
  /** Composite states that are reachable with all channels empty, as state names in machine order. */
  stable: string[][];
  /** Whether there is a proof that no other is stable. */
  stableComplete: boolean;
  /** In the paper's sense, which speaks only of empty channels. See `neverStuck`. */
  deadlockFree: Answer;
  /** Whether some machine can always move until all have finished, whatever the channels hold. */
  neverStuck: Answer;
  /** If not, a run after which none can, and where it ends. */
  stuck?: { trace: Step[]; end: GlobalState };
  arrivals: Arrival[];
  /** In the paper's sense: a message can arrive at a state exactly when the state has a move for it. */
  wellFormed: Answer;
  unspecifiedReceptions: Arrival[];
  /** Moves that are proved never to fire. */
  deadMoves: Step[];
  halfDuplex: { channels: [string, string]; holds: Answer }[];
  channels: ChannelAnswer[];
  /** How many questions of each list have no answer and are not in it. */
  omitted: { arrivals: number; deadMoves: number; halfDuplex: number };
  structure: Structure;
  /** Whether every question but those about blocked channels and affinity has an answer. */
  decided: boolean;
  evidence: Evidence;
}

/** The steps of all the runs that block channels. One long run may block thousands. */
const MOST_BLOCKING_STEPS = 200_000;

const not = (answer: Answer): Answer => (answer === 'unknown' ? answer : !answer);

/** Reads the answers off the checker's verdicts. */
export function answers(inquiry: Inquiry, evidence: Evidence): Analysis {
  const { system, agenda, checked } = inquiry;
  const { stable, stableComplete } = stableStates(inquiry);
  const deadlockFree = not(checked.reachable('deadlock-free'));
  const neverStuck = not(checked.reachable('never-stuck'));
  const stuck = checked.violation('never-stuck');
  const { arrivals, unspecifiedReceptions } = arrivalsOf(inquiry);
  const firing = agenda.moves.items.map(({ move, question, exact }) => {
    const fires = checked.reachable(question.name);
    return { move, fires: exact ? fires : fires || 'unknown' };
  });
  const deadMoves = firing.filter(({ fires }) => fires === false).map(({ move }) => move.step);
  const openMoves = firing.filter(({ fires }) => fires === 'unknown').map(({ move }) => move);
  const halfDuplex = agenda.halfDuplex.items.map(({ channels: [one, two], question }) => ({
    channels: [system.channels[one].name, system.channels[two].name] as [string, string],
    holds: not(checked.reachable(question.name)),
  }));
  const channels = channelsOf(inquiry);
  const omitted = {
    arrivals: agenda.arrivals.omitted,
    deadMoves: agenda.moves.omitted + openMoves.length,
    halfDuplex: agenda.halfDuplex.omitted,
  };

  const illFormed = unspecifiedReceptions.length > 0 || deadMoves.some(({ receive }) => receive);
  const receptionsKnown =
    omitted.arrivals + agenda.moves.omitted === 0 &&
    arrivals.every(({ arrives }) => arrives !== 'unknown') &&
    openMoves.every(({ kind }) => kind !== RECEIVE);
  const others = [
    deadlockFree,
    neverStuck,
    ...halfDuplex.map(({ holds }) => holds),
    ...channels.map(({ bound }) => bound),
  ];
  return {
    stable,
    stableComplete,
    deadlockFree,
    neverStuck,
    ...(stuck && { stuck: { trace: stuck.trace, end: stuck.end } }),
    arrivals,
    wellFormed: illFormed ? false : receptionsKnown || 'unknown',
    unspecifiedReceptions,
    deadMoves,
    halfDuplex,
    channels,
    omitted,
    structure: structureOf(system, inquiry.affinity, deadlockFree === 'unknown' ? undefined : deadlockFree),
    uncertified: ['structure'],
    decided:
      stableComplete && receptionsKnown && omitted.deadMoves + omitted.halfDuplex === 0 && !others.includes('unknown'),
    evidence,
  };
}

function stableStates({ system: { machines }, checked, stable }: Inquiry): Pick<Analysis, 'stable' | 'stableComplete'> {
  const reached = stable.filter(({ question }) => checked.violation(question.name)).map(({ states }) => states);
  const composites = machines.reduce((product, { states }) => product * states.length, 1);
  const noOther = stable.length === composites || checked.reachable(noOtherStableName(stable.length)) === false;
  return {
    stable: reached.sort(compare).map((states) => states.map((state, machine) => machines[machine].states[state])),
    stableComplete: noOther && reached.length === stable.length,
  };
}

function arrivalsOf({ system, agenda, checked }: Inquiry): Pick<Analysis, 'arrivals' | 'unspecifiedReceptions'> {
  const specified = new Set<string>();
  for (const { moves } of system.machines) {
    moves.forEach((list, state) => {
      for (const { kind, machine, channel, message } of list)
        if (kind === RECEIVE) specified.add([machine, state, channel, message].join());
    });
  }
  const unspecifiedReceptions: Arrival[] = [];
  const arrivals = agenda.arrivals.items.map(({ machine, state, channel, message, question }) => {
    const arrival: Arrival = {
      machine: system.machines[machine].name,
      state: system.machines[machine].states[state],
      channel: system.channels[channel].name,
      message: system.channels[channel].messages[message],
      arrives: checked.reachable(question.name),
    };
    if (arrival.arrives === true && !specified.has([machine, state, channel, message].join()))
      unspecifiedReceptions.push(arrival);
    return arrival;
  });
  return { arrivals, unspecifiedReceptions };
}

function channelsOf(inquiry: Inquiry): ChannelAnswer[] {
  let steps = 0;
  return inquiry.system.channels.map(({ name }, channel) => {
    const { uncertified, ...size } = boundOf(inquiry, channel);
    const { blocked, run } = blockingOf(inquiry.system, inquiry.checked, channel);
    const shown = run && steps < MOST_BLOCKING_STEPS;
    steps += run?.length ?? 0;
    return { name, ...size, blocked, ...(shown && { blockedRun: run }), uncertified };
  });
}

function boundOf(
  { system, checked, lengths, pumps }: Inquiry,
  channel: number,
): Omit<ChannelAnswer, 'name' | 'blocked'> {
  const pump = pumps.get(channel);
  if (pump)
    return {
      bound: 'unbounded',
      prefix: nameSteps(pump.prefix.steps),
      loop: nameSteps(pump.loop),
      uncertified: ['bound'],
    };
  const length = lengths[channel];
  const exceeds = (most: number): Answer => most < 0 || checked.reachable(atMostName(system, channel, most));
  const replayed = exceeds(length - 1) === true;
  if (length === system.channels[channel].capacity || exceeds(length) === false)
    return { bound: length, uncertified: replayed ? [] : ['bound'] };
  return { bound: 'unknown', atLeast: length, uncertified: replayed ? [] : ['atLeast'] };
}
