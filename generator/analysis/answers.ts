import type { CertificateDocument, ProtocolDocument, Step } from '../../shared/documents.js';
import { compare } from '../model/system.js';
import { nameSteps } from '../model/run.js';
import { RECEIVE, type System } from '../model/system.js';
import type { ProveResult } from '../prove.js';
import type { Exploration } from './exploration.js';
import type { CheckedAnswers } from './checked-answers.js';
import type { Pump } from './loops.js';
import * as questions from './questions.js';
import { type Structure, structureOf } from './uncertified.js';

export type Answer = boolean | 'unknown';

export interface Arrival {
  machine: string;
  state: string;
  channel: string;
  message: string;
  arrives: Answer;
}

export interface ChannelAnswer {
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

export interface Analysis {
  /** Composite states that are reachable with all channels empty, as state names in machine order. */
  stable: string[][];
  /** Whether there is a proof that no other is stable. */
  stableComplete: boolean;
  deadlockFree: Answer;
  arrivals: Arrival[];
  /** In the paper's sense: a message can arrive at a state exactly when the state has a move for it. */
  wellFormed: Answer;
  unspecifiedReceptions: Arrival[];
  /** Moves that are proved never to fire. */
  deadMoves: Step[];
  halfDuplex: { channels: [string, string]; holds: Answer }[];
  channels: ChannelAnswer[];
  structure: Structure;
  /** Whether every question but those about blocked channels has an answer. */
  decided: boolean;
  /** The answers as claims, with the certificate that the checker accepted for them. */
  evidence: { protocol: ProtocolDocument; certificate: CertificateDocument; text: string };
}

/** The state of an analysis under way. */
export interface Inquiry {
  system: System;
  checked: CheckedAnswers;
  seen: Exploration;
  stable: number[][];
  /** For each channel, the greatest length that it is known to reach. */
  lengths: number[];
  pumps: (Pump | undefined)[];
  arrivals: questions.ArrivalQuestion[];
}

const not = (answer: Answer): Answer => (answer === 'unknown' ? answer : !answer);

/** Reads the answers off the checker's verdicts. */
export function answers(
  inquiry: Inquiry,
  { protocol, result }: { protocol: ProtocolDocument; result: ProveResult },
): Analysis {
  const { system, checked } = inquiry;
  const { machines, channels } = system;
  const others = questions.noOtherStable(system, inquiry.stable);
  const stable = inquiry.stable
    .toSorted(compare)
    .map((states) => states.map((state, machine) => machines[machine].states[state]));
  const stableComplete = !others || checked.reachable(others.name) === false;

  const arrives = new Map<string, Answer>();
  const unspecifiedReceptions: Arrival[] = [];
  const arrivals = inquiry.arrivals.map(({ machine, state, channel, message, question }): Arrival => {
    const answer = checked.reachable(question.name);
    const { name, states, moves } = machines[machine];
    const arrival = {
      machine: name,
      state: states[state],
      channel: channels[channel].name,
      message: channels[channel].messages[message],
      arrives: answer,
    };
    arrives.set([machine, state, channel, message].join(), answer);
    const taken = moves[state].some(
      (move) => move.kind === RECEIVE && move.channel === channel && move.message === message,
    );
    if (answer === true && !taken) unspecifiedReceptions.push(arrival);
    return arrival;
  });

  const firing = machines.flatMap(({ moves }, machine) =>
    moves.flatMap((list, state) =>
      list.map(({ kind, channel, message, step }) => {
        if (kind !== RECEIVE) return { step, fires: checked.reachable(questions.neverIn(system, machine, state).name) };
        // A message that no move sends has no question: it cannot arrive.
        return { step, fires: arrives.get([machine, state, channel, message].join()) ?? false };
      }),
    ),
  );
  const deadMoves = firing.filter(({ fires }) => fires === false).map(({ step }) => step);
  const allArrivals = arrivals.every((arrival) => arrival.arrives !== 'unknown');
  const illFormed = unspecifiedReceptions.length > 0 || deadMoves.some(({ receive }) => receive);
  const halfDuplex = questions
    .halfDuplexQuestions(system)
    .map((q) => ({ channels: q.halfDuplex!, holds: not(checked.reachable(q.name)) }));
  const channelAnswers = channels.map(({ name }, channel) => ({
    name,
    ...boundOf(inquiry, channel),
    ...blockageOf(inquiry, channel),
  }));
  const deadlockFree = not(checked.reachable('deadlock-free'));
  const rest = [
    deadlockFree,
    ...firing.map(({ fires }) => fires),
    ...halfDuplex.map(({ holds }) => holds),
    ...channelAnswers.map(({ bound }) => bound),
  ];
  return {
    ...{ stable, stableComplete, deadlockFree, arrivals },
    wellFormed: illFormed ? false : allArrivals || 'unknown',
    ...{ unspecifiedReceptions, deadMoves, halfDuplex, channels: channelAnswers },
    structure: structureOf(system, deadlockFree === 'unknown' ? undefined : deadlockFree),
    decided: stableComplete && allArrivals && !rest.includes('unknown'),
    evidence: { protocol, certificate: result.certificate, text: result.text },
  };
}

function boundOf(
  { system, checked, lengths, pumps }: Inquiry,
  channel: number,
): Pick<ChannelAnswer, 'bound' | 'atLeast' | 'prefix' | 'loop'> {
  const pump = pumps[channel];
  if (pump) return { bound: 'unbounded', prefix: nameSteps(pump.prefix.steps), loop: nameSteps(pump.loop) };
  const exceeds = (most: number): Answer => most < 0 || checked.reachable(questions.atMost(system, channel, most).name);
  let atLeast = lengths[channel];
  while (exceeds(atLeast - 1) !== true) atLeast--;
  return exceeds(atLeast) === false ? { bound: atLeast } : { bound: 'unknown', atLeast };
}

function blockageOf(
  { system, checked, seen }: Inquiry,
  channel: number,
): Pick<ChannelAnswer, 'blocked' | 'blockedRun'> {
  const path = seen.blocked[channel];
  if (seen.finite) return path ? { blocked: true, blockedRun: nameSteps(path.steps) } : { blocked: false };
  for (const name of [questions.neverHopeless(system, channel)?.name ?? '', 'never-stuck']) {
    const answer = checked.answer(name);
    if (answer?.verdict === 'refuted' && Object.hasOwn(answer.end.content, system.channels[channel].name)) {
      return { blocked: true, blockedRun: answer.trace };
    }
  }
  return { blocked: 'unknown' };
}
