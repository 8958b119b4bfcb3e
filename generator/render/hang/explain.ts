// Who can never go on at the end of a run, and why. Each sentence is true of the last global state, or follows from it.
import type { Alternative } from '../../../shared/claims.js';
import { show } from '../../../shared/errors.js';
import { EMPTY_WORD } from '../../../shared/expression.js';
import { matches } from '../../automata/matches.js';
import type { RunInProtocol } from '../../formats/labels.js';
import { actionLabel } from '../chart.js';
import { allOf, fewOf, listed } from '../listed.js';
import { type Findings, inquire, type Suspect } from './inquiry.js';
import { Scene } from './scene.js';
import { transitions } from './snapshot.js';
import { anyOf } from './waits.js';

/** Some lines under one label. */
export type Remark = [label: string, lines: string[]];

function remarks(label: string, summary: string, { waits, causes }: Findings): Remark[] {
  return [
    [label, [summary, ...fewOf(waits)]],
    ['cause', fewOf(causes)],
  ];
}

/** No machine can move. */
export function explainStandstill(run: RunInProtocol, deadlock: boolean): Remark[] {
  const scene = new Scene(run);
  const unfinished = [...scene.now.states.keys()].filter((machine) => !scene.isFinal(machine));
  const suspects = unfinished.map((machine) => ({ machine, wanted: [] }));
  const filled = [...scene.now.words.keys()];
  if (unfinished.length > 0) {
    const summary = deadlock ? 'no machine can move, and every channel is empty' : 'no machine can move';
    return remarks('violation', summary, inquire(scene, suspects));
  }
  const summary = `every machine has finished, but messages are left on ${listed(filled.map(show))}`;
  return remarks('violation', summary, inquire(scene, [], filled));
}

export function explainNoProgress(run: RunInProtocol, machine: string): Remark[] {
  const scene = new Scene(run, (move) => move.machine === machine && move.receive !== undefined);
  const { final } = scene.protocol.machines.get(machine)!;
  const wanted = scene.allMoves(machine).filter(({ receive, to }) => receive !== undefined || final.has(to));
  const summary = `from here on, ${show(machine)} can ${scene.isFrozen(machine) ? 'never move' : 'neither receive nor finish'}`;
  return hang(scene, summary, inquire(scene, [{ machine, wanted }]));
}

export function explainNoReception(run: RunInProtocol, channel: string): Remark[] {
  const scene = new Scene(run, ({ on, receive }) => on === channel && receive !== undefined);
  const [head] = scene.now.words.get(channel)!;
  const summary = `${show(head)} stays at the head of ${show(channel)} for ever`;
  return hang(scene, summary, inquire(scene, [], [channel]));
}

export function explainNoFinish(run: RunInProtocol): Remark[] {
  const { machines, channels } = run.protocol;
  const finished: Alternative = {
    states: new Map(Array.from(machines, ([name, { final }]) => [name, final])),
    channels: new Map(Array.from(channels.keys(), (name) => [name, EMPTY_WORD])),
  };
  const summary = 'from here on, the machines are never all final with all channels empty';
  return explainMissed(new Scene(run), [finished], summary, () => 'finish');
}

export function explainOutOfReach(run: RunInProtocol, alternatives: Alternative[]): Remark[] {
  const summary = 'from here on, no state matches the claim';
  const aim = (states: Set<string>): string => (run.generated ? 'pass the test' : `be in ${anyOf(states)}`);
  return explainMissed(new Scene(run), alternatives, summary, aim);
}

/** Names the machines and the channels that by themselves rule out an alternative of the target. */
function explainMissed(
  scene: Scene,
  alternatives: Alternative[],
  summary: string,
  aim: (states: Set<string>) => string,
): Remark[] {
  const facts = new Set<string>();
  const suspects: Suspect[] = [];
  const jammed = new Set<string>();
  for (const { states, channels } of alternatives) {
    for (const [machine, targets] of states) {
      if ([...scene.futureStates(machine)].some((state) => targets.has(state))) continue;
      facts.add(`${show(machine)} can never ${aim(targets)}`);
      suspects.push({ machine, wanted: scene.allMoves(machine).filter(({ to }) => targets.has(to)) });
    }
    for (const [channel, expression] of channels) {
      const word = scene.now.words.get(channel)!;
      if (!scene.jammed.has(channel) || matches(expression, word)) continue;
      facts.add(`${show(word[0])} stays at the head of ${show(channel)} for ever`);
      jammed.add(channel);
    }
  }
  const findings = inquire(scene, suspects, [...jammed]);
  const waits = facts.size > 0 ? [listed([...facts], '; '), ...findings.waits] : findings.waits;
  return hang(scene, summary, { ...findings, waits });
}

function hang(scene: Scene, summary: string, findings: Findings): Remark[] {
  return [...remarks('hang', summary, findings), ['meanwhile', describeRest(scene)]];
}

/** What still moves, and so hides the hang from the claims about getting stuck. */
function describeRest({ protocol, now, outlook: { circling } }: Scene): string[] {
  const inOrder = (names: Set<string>): string =>
    allOf([...protocol.machines.keys()].filter((name) => names.has(name)).map(show));
  if (circling) {
    const steps = circling.example.map((step) => `${show(step.machine)} ${actionLabel(step) || `-> ${show(step.to)}`}`);
    return [
      `every run ends up going round in circles, with moves of ${inOrder(circling.machines)}`,
      `one circle: ${listed(steps)}`,
    ];
  }
  const moving = new Set<string>();
  for (const { moves } of transitions(protocol, now)) for (const { machine } of moves) moving.add(machine);
  return [moving.size > 0 ? `${inOrder(moving)} can still move, but that does not help` : 'no machine can move'];
}
