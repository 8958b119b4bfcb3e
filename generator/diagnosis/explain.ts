// Who can never go on at the end of a run, and why. Each sentence is true of the last global state, or follows from it.
import type { Alternative, Claim } from '../../shared/claims.js';
import { show } from '../../shared/errors.js';
import { enabled } from '../semantics/step.js';
import { matches } from '../sets/matches.js';
import { NOWHERE } from '../formats/authored.js';
import { actionLabel, type RunInProtocol } from '../formats/labels.js';
import { allOf, fewOf, listed } from '../support/listed.js';
import { finishedIn } from './alternatives.js';
import { type WaitAnalysis, followWaits, type Waiter } from './wait-for.js';
import { EndState } from './end-state.js';
import { movesOf } from './steps.js';
import { anyOf } from './waits.js';

/** Some lines under one label. */
export type Remark = [label: string, lines: string[]];

/** What can never happen from the end of a run, and why. Where `summary` says more than the `verdict`, that is given too. */
export type Hang = WaitAnalysis & { endState: EndState; summary: string; verdict?: string };

function remarks(label: string, summary: string, { waits, causes }: WaitAnalysis): Remark[] {
  return [
    [label, [summary, ...fewOf(waits)]],
    ['cause', fewOf(causes)],
  ];
}

const unfinishedIn = (endState: EndState): string[] =>
  [...endState.now.states.keys()].filter((name) => !endState.isFinal(name));

/** Starts from the machines that have not finished or, if all have, from the messages that are left. */
export function waitsAtStandstill(endState: EndState): WaitAnalysis {
  const waiters = unfinishedIn(endState).map((machine) => ({ machine, wanted: [] }));
  return followWaits(endState, waiters, waiters.length > 0 ? [] : [...endState.now.words.keys()]);
}

/** No machine can move. */
export function explainStandstill(run: RunInProtocol, deadlock: boolean): Remark[] {
  const endState = new EndState(run);
  const stuck = deadlock ? 'no machine can move, and every channel is empty' : 'no machine can move';
  const left = `every machine has finished, but messages are left on ${listed([...endState.now.words.keys()].map(show))}`;
  return remarks('violation', unfinishedIn(endState).length > 0 ? stuck : left, waitsAtStandstill(endState));
}

/** For a claim about hangs. `subject` is the machine or the channel of the part that is refuted. */
export function diagnose(run: RunInProtocol, { kind, alternatives }: Claim, subject: string): Hang | undefined {
  switch (kind) {
    case 'progress':
      return explainNoProgress(run, subject);
    case 'eventual-reception':
      return explainNoReception(run, subject);
    case 'can-finish':
      return explainNoFinish(run);
    case 'canAlwaysReach':
      return explainOutOfReach(run, alternatives);
    case 'deadlock-free':
    case 'never-stuck':
    case 'no-unspecified-reception':
    case 'no-unexpected-message':
    case 'pattern':
    case 'reachable':
      return undefined;
  }
}

function explainNoProgress(run: RunInProtocol, machine: string): Hang {
  const endState = new EndState(run, (move) => move.machine === machine && move.receive !== undefined);
  const { final } = endState.protocol.machines.get(machine)!;
  const wanted = endState.allMoves(machine).filter(({ receive, to }) => receive !== undefined || final.has(to));
  const verdict = `from here on, ${show(machine)} can neither receive nor finish`;
  const summary = endState.isFrozen(machine) ? `from here on, ${show(machine)} can never move` : verdict;
  return { endState, summary, verdict, ...followWaits(endState, [{ machine, wanted }]) };
}

function explainNoReception(run: RunInProtocol, channel: string): Hang {
  const endState = new EndState(run, ({ on, receive }) => on === channel && receive !== undefined);
  const [head] = endState.now.words.get(channel)!;
  const summary = `${show(head)} stays at the head of ${show(channel)} for ever`;
  return { endState, summary, ...followWaits(endState, [], [channel]) };
}

function explainNoFinish(run: RunInProtocol): Hang {
  const summary = 'from here on, the machines are never all final with all channels empty';
  return explainMissed(new EndState(run), [finishedIn(run.protocol)], summary, () => 'finish');
}

function explainOutOfReach(run: RunInProtocol, alternatives: Alternative[]): Hang {
  const summary = 'from here on, no state matches the claim';
  const aim = (states: Set<string>): string => (run.generated ? 'pass the test' : `be in ${anyOf(states)}`);
  return explainMissed(new EndState(run), alternatives, summary, aim);
}

/** Names the machines and the channels that by themselves rule out an alternative of the target. */
function explainMissed(
  endState: EndState,
  alternatives: Alternative[],
  summary: string,
  aim: (states: Set<string>) => string,
): Hang {
  const facts = new Set<string>();
  const waiters: Waiter[] = [];
  const blockedChannels = new Set<string>();
  for (const { states, channels } of alternatives) {
    for (const [machine, targets] of states) {
      if ([...endState.futureStates(machine)].some((state) => targets.has(state))) continue;
      if ([...targets].every((state) => state.startsWith(NOWHERE))) {
        facts.add('no step of the model leads to a state that passes the test');
        continue;
      }
      facts.add(`${show(machine)} can never ${aim(targets)}`);
      waiters.push({ machine, wanted: endState.allMoves(machine).filter(({ to }) => targets.has(to)) });
    }
    for (const [channel, expression] of channels) {
      const word = endState.now.words.get(channel)!;
      if (!endState.blockedChannels.has(channel) || matches(expression, word)) continue;
      facts.add(`${show(word[0])} stays at the head of ${show(channel)} for ever`);
      blockedChannels.add(channel);
    }
  }
  const analysis = followWaits(endState, waiters, [...blockedChannels]);
  const waits = facts.size > 0 ? [listed([...facts], '; '), ...analysis.waits] : analysis.waits;
  return { endState, summary, ...analysis, waits };
}

export function describeHang(hang: Hang): Remark[] {
  return [...remarks('hang', hang.summary, hang), ['meanwhile', describeRest(hang.endState)]];
}

/** What still moves, and so hides the hang from the claims about getting stuck. */
export function describeRest({ protocol, system, configuration, reachability: { livelock } }: EndState): string[] {
  const inOrder = (names: Set<string>): string =>
    allOf([...protocol.machines.keys()].filter((name) => names.has(name)).map(show));
  if (livelock) {
    const steps = livelock.example.map((step) => `${show(step.machine)} ${actionLabel(step) || `-> ${show(step.to)}`}`);
    return [
      `every run ends up going round in circles, with moves of ${inOrder(livelock.machines)}`,
      `one circle: ${listed(steps)}`,
    ];
  }
  const possible = enabled(system, configuration).flatMap(movesOf);
  const moving = new Set(possible.map(({ machine }) => machine));
  return [moving.size > 0 ? `${inOrder(moving)} can still move, but that does not help` : 'no machine can move'];
}
