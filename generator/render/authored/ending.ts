// The end of a run in the terms of the model's author.
import type { ClaimResult, GlobalState } from '../../../checker/index.js';
import type { Step } from '../../../shared/documents.js';
import { printable } from '../../../shared/errors.js';
import { type Authored, type SourceLine, type Refusal, UNHANDLED } from '../../formats/authored.js';
import { explainStandstill, type Remark } from '../../diagnosis/explain.js';
import { allOf, fewOf } from '../../support/listed.js';
import type { Consequence, RefutedClaim } from '../../diagnosis/stops/consequence.js';
import { followHang } from '../../diagnosis/authored/follow-hang.js';
import { tellHang } from './hang.js';
import { tellObstacles } from './out-of-reach.js';
import { asGenerated, stateAtEnd } from '../../diagnosis/authored/states.js';
import { fullPlace } from './story.js';

export function authoredEnding(authored: Authored, refutation: RefutedClaim, stop?: Consequence): Remark[] {
  const { run } = refutation;
  const { state, content } = run.end;
  const channels = Object.entries(content).map(([channel, word]) => `${channel}: ${word.join(', ')}`);
  const remarks: Remark[] = [
    ['machines', Object.keys(state).map((machine) => `${machine}: ${stateAtEnd(authored, run, machine)}`)],
    ['channels', channels.length > 0 ? channels : ['all empty']],
    ...explainOwn(authored, refutation, stop),
  ];
  return remarks.map(([label, lines]) => [label, lines.map(printable)]);
}

function explainOwn(authored: Authored, refutation: RefutedClaim, stop?: Consequence): Remark[] {
  const { run, claim } = refutation;
  const { name, kind } = claim;
  const refusals = refusalsAt(authored, run.end);
  const lines = (some: Refusal[]): string[] => fewOf(some.map((refusal) => `${refusal.reason} ${fullPlace(refusal)}`));
  const unexpected = refusals.filter(({ waits }) => !waits);
  if (isAboutReception(claim) && unexpected.length > 0)
    return [['violation', [...lines(unexpected), 'handle it, or return step.ignore() or step.wait()']]];
  if (kind === 'no-unspecified-reception') return [['violation', lines(refusals)]];

  const place = authored.claims.get(name);
  if (kind === 'pattern' || kind === 'reachable') {
    const { states } = claim.alternatives.find((alternative) =>
      [...alternative.states].every(([machine, set]) => set.has(run.end.state[machine])),
    )!;
    const who = allOf([...states.keys()]);
    if (kind === 'reachable') return [['reached', [`the test holds for ${who} ${fullPlace(place!)}`]]];
    if (!authored.stops.includes(name)) return [['violation', [`the claim fails for ${who} ${fullPlace(place!)}`]]];
    const failure = failureIn(authored, run.trace, who)!;
    const consequence = `${who} stops there, so the other verdicts say nothing of what would follow`;
    return [['violation', [`${failure.reason} ${fullPlace(failure)}`, consequence]]];
  }

  const hang = followHang(authored, refutation, stop);
  const { protocol, end } = hang?.run ?? asGenerated(run);
  const ended = [...authored.neverFinal].filter(([machine]) => {
    const moves = protocol.machines.get(machine)!.states.get(end.state[machine])!;
    return !protocol.machines.get(machine)!.final.has(end.state[machine]) && moves.every(({ send }) => !send);
  });
  const hints = ended.map(
    ([machine, where]) => `${machine} has no final(...), so it may never rest ${fullPlace(where)}`,
  );
  const explanation = hang ? tellHang(authored, hang) : explainStandstill(asGenerated(run), kind === 'deadlock-free');
  const obstacles = hang?.obstacles ? tellObstacles(authored, name, hang.obstacles) : [];
  return [...explanation, ...obstacles, ['model', [...lines(refusalsAt(authored, end)), ...fewOf(hints)]]];
}

export const isAboutReception = ({ name, kind }: Pick<ClaimResult, 'name' | 'kind'>): boolean =>
  kind === 'no-unexpected-message' || kind === 'no-unspecified-reception' || name === UNHANDLED;

/** Why the messages at the heads of the channels are not taken. */
export function refusalsAt(authored: Authored, { state, content }: GlobalState): Refusal[] {
  return Object.entries(content).flatMap(([channel, [head]]) => authored.refusalOf(state, channel, head) ?? []);
}

export function failureIn(
  authored: Authored,
  trace: Step[],
  machine?: string,
): (SourceLine & { reason: string }) | undefined {
  const own = trace.filter((step) => machine === undefined || step.machine === machine);
  return own.map((step) => authored.accountOf(step)?.failure).findLast(Boolean);
}
