// The last global state of a run, and what it has to do with the claim.
import { type ClaimResult, describeContent, describeState } from '../../checker/index.js';
import type { Alternative, Claim } from '../../shared/claims.js';
import type { Step } from '../../shared/documents.js';
import { show } from '../../shared/errors.js';
import type { Protocol } from '../../shared/protocol.js';
import type { Authored } from '../formats/authored.js';
import { labelled, type LabelledProtocol, type RunInProtocol } from '../formats/labels.js';
import { groupBy } from '../support/group-by.js';
import { authoredEnding } from './authored/ending.js';
import { regroup } from '../diagnosis/authored/regroup.js';
import { matchesAlternative } from '../diagnosis/alternatives.js';
import { describeHang, diagnose, explainStandstill, type Remark } from '../diagnosis/explain.js';
import { movesFrom } from '../diagnosis/moves.js';
import { type NamedState, namedStateOf } from '../diagnosis/named-state.js';
import { anyOf, describeWaits } from '../diagnosis/waits.js';
import { listed } from '../support/listed.js';
import { claimOf, stopBehind, subjectOf } from '../diagnosis/refutation.js';
import { blamingStop } from './stops/wording.js';

/** A run as people read it. `ifEmpty` stands for the chart of a run without steps, and `ending` follows the chart. */
export type ShownRun = { protocol: Protocol; trace: Step[]; ifEmpty: string; ending: string[] };

const LABEL_WIDTH = 'violation: '.length;

/** Whether a run is behind the verdict. A table, not a run, refutes `reachable`. */
export function hasRun({ kind, verdict }: ClaimResult): boolean {
  return verdict === (kind === 'reachable' ? 'proved' : 'refuted');
}

/** Whether a claim says that from every reachable global state some run leads to a target. */
export function isCanAlways({ kind }: ClaimResult): boolean {
  return kind === 'progress' || kind === 'eventual-reception' || kind === 'can-finish' || kind === 'canAlwaysReach';
}

/** The run behind a verdict, if there is one. */
export function runOf(source: LabelledProtocol, result: ClaimResult, authored?: Authored): ShownRun | undefined {
  if (result.verdict === 'rejected' || !hasRun(result) || !result.trace || !result.end) return undefined;
  const claim = claimOf(source, result);
  const steps = authored ? regroup(source, result.trace, authored) : result.trace;
  const run = labelled({ protocol: source, trace: steps, end: result.end });
  const { protocol, trace, end } = run;
  const filled = Object.keys(end.content).length;
  const others = filled > 0 && filled < protocol.channels.size ? '; the others are empty' : '';
  const subject = subjectOf(source, result.part);
  const stop = stopBehind(source, result, authored);
  const remarks: Remark[] = authored
    ? authoredEnding(authored, { run, claim, subject }, stop)
    : [
        ['machines', [describeState(end.state)]],
        ['channels', [describeContent(end.content) + others]],
        ...explainEnd(run, claim, subject),
      ];
  const ending = remarkLines(stop?.shown ? blamingStop(remarks, stop, authored !== undefined) : remarks);
  const already = `an initial state is already ${claim.kind === 'reachable' ? 'a match' : 'a violation'}`;
  return { protocol, trace, ifEmpty: result.part ? 'the hang is there from the start' : already, ending };
}

/** Each remark under its label. */
export function remarkLines(remarks: Remark[]): string[] {
  return remarks.flatMap(([label, lines]) =>
    lines.map((line, at) => (at === 0 ? `${label}:` : '').padEnd(LABEL_WIDTH) + line),
  );
}

function explainEnd(run: RunInProtocol, claim: Claim, subject: string): Remark[] {
  const { kind, alternatives } = claim;
  const now = namedStateOf(run.end);
  switch (kind) {
    case 'deadlock-free':
    case 'never-stuck':
      return explainStandstill(run, kind === 'deadlock-free');
    case 'no-unspecified-reception':
      return [['violation', [describeRefusal(run.protocol, now)]]];
    case 'no-unexpected-message':
      return [['violation', [describeSurprise(run.protocol, now)]]];
    case 'pattern':
      return [['violation', [`the claim forbids this ${describeMatch(alternatives, now)}`]]];
    case 'reachable':
      return [['reached', [`the claim asks for this ${describeMatch(alternatives, now)}`]]];
    case 'progress':
    case 'eventual-reception':
    case 'can-finish':
    case 'canAlwaysReach':
      return describeHang(diagnose(run, claim, subject)!);
  }
}

/** Whether there are moves, and each is a receive that finds another message at the head of its channel. */
function allRefuse({ words }: NamedState, moves: Step[]): boolean {
  const refuses = ({ receive, on }: Step): boolean =>
    receive !== undefined && words.has(on!) && words.get(on!)![0] !== receive;
  return moves.length > 0 && moves.every(refuses);
}

function describeRefusal(protocol: Protocol, now: NamedState): string {
  const byMachine = [...now.states].map(([machine, state]) => movesFrom(protocol, machine, state));
  const refused = byMachine.find((moves) => allRefuse(now, moves))!;
  return `${show(refused[0].machine)} waits ${describeWaits(protocol, now.words, refused)}`;
}

function describeSurprise(protocol: Protocol, now: NamedState): string {
  const moves = [...protocol.machines.values()].flatMap(({ states }) => [...states.values()].flat());
  const receives = moves.filter(({ receive }) => receive !== undefined);
  const listening = [...groupBy(receives, ({ on }) => on).values()]
    .filter((all) => all.every(({ machine }) => machine === all[0].machine))
    .map((all) => all.filter(({ machine, from }) => from === now.states.get(machine)))
    .find((offered) => allRefuse(now, offered))!;
  const [{ machine, from, on }] = listening;
  const expected = `${anyOf(new Set(listening.map(({ receive }) => receive!)))} on ${show(on!)}`;
  return `in state ${show(from)}, ${show(machine)} takes only ${expected}, but ${show(now.words.get(on!)![0])} comes first`;
}

function describeMatch(alternatives: Alternative[], now: NamedState): string {
  const { states, words } = now;
  const index = alternatives.findIndex((alternative) => matchesAlternative(alternative, now));
  const { states: named, channels } = alternatives[index];
  const facts = [...named.keys()].map((machine) => `${show(machine)} is in ${show(states.get(machine)!)}`);
  for (const channel of channels.keys()) {
    facts.push(
      `${show(channel)} ${words.has(channel) ? `holds ${listed(words.get(channel)!.map(show), ' ')}` : 'is empty'}`,
    );
  }
  return `(alternative ${index + 1}): ${listed(facts) || 'it matches every state'}`;
}
