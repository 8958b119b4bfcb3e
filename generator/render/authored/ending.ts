// The end of a run in the terms of the model's author.
import type { ClaimResult, GlobalState } from '../../../checker/index.js';
import type { Claim } from '../../../shared/claims.js';
import type { Step } from '../../../shared/documents.js';
import { printable } from '../../../shared/errors.js';
import type { Protocol } from '../../../shared/protocol.js';
import { type Authored, NOTHING, type Place, type Refusal, UNHANDLED } from '../../formats/authored.js';
import type { RunInProtocol } from '../../formats/labels.js';
import type { Remark } from '../hang/explain.js';
import { allOf, fewOf } from '../listed.js';

const at = ({ file, line }: Place): string => `(${file}:${line})`;

/** Explains the end of a run as for any protocol. */
type Explain = (run: RunInProtocol) => Remark[];

export function authoredEnding(authored: Authored, run: RunInProtocol, claim: Claim, explain: Explain): Remark[] {
  const { state, content } = run.end;
  const channels = Object.entries(content).map(([channel, word]) => `${channel}: ${word.join(', ')}`);
  const remarks: Remark[] = [
    ['machines', Object.entries(state).map(([machine, name]) => `${machine}: ${name}`)],
    ['channels', channels.length > 0 ? channels : ['all empty']],
    ...explainOwn(authored, run, claim, explain),
  ];
  return remarks.map(([label, lines]) => [label, lines.map(printable)]);
}

function explainOwn(authored: Authored, run: RunInProtocol, claim: Claim, explain: Explain): Remark[] {
  const { name, kind } = claim;
  const refusals = refusalsAt(authored, run.end);
  const lines = (some: Refusal[]): string[] => fewOf(some.map((refusal) => `${refusal.reason} ${at(refusal)}`));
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
    if (kind === 'reachable') return [['reached', [`the test holds for ${who} ${at(place!)}`]]];
    if (!authored.stops.includes(name)) return [['violation', [`the claim fails for ${who} ${at(place!)}`]]];
    const failure = failureIn(authored, run.trace, who)!;
    const consequence = `${who} stops there, so the other verdicts say nothing of what would follow`;
    return [['violation', [`${failure.reason} ${at(failure)}`, consequence]]];
  }

  const protocol = withoutPlaceholders(run.protocol);
  const ended = [...authored.neverFinal].filter(([machine]) => {
    const moves = protocol.machines.get(machine)!.states.get(run.end.state[machine])!;
    return !protocol.machines.get(machine)!.final.has(run.end.state[machine]) && moves.every(({ send }) => !send);
  });
  const hints = ended.map(([machine, where]) => `${machine} has no final(...), so it may never rest ${at(where)}`);
  return [...explain({ ...run, protocol, generated: true }), ['model', [...lines(refusals), ...fewOf(hints)]]];
}

const isAboutReception = ({ name, kind }: Pick<ClaimResult, 'name' | 'kind'>): boolean =>
  kind === 'no-unexpected-message' || kind === 'no-unspecified-reception' || name === UNHANDLED;

/** Why the messages at the heads of the channels are not taken. */
function refusalsAt(authored: Authored, { state, content }: GlobalState): Refusal[] {
  return Object.entries(content).flatMap(([channel, [head]]) => authored.refusalOf(state, channel, head) ?? []);
}

function failureIn(authored: Authored, trace: Step[], machine?: string): (Place & { reason: string }) | undefined {
  const own = trace.filter((step) => machine === undefined || step.machine === machine);
  return own.map((step) => authored.accountOf(step)?.failure).findLast(Boolean);
}

/** The receives that only mark a state as listening would read as something that it waits for. */
function withoutPlaceholders(protocol: Protocol): Protocol {
  const machines = Array.from(protocol.machines, ([name, machine]) => {
    const states = Array.from(machine.states, ([state, moves]): [string, Step[]] => {
      return [state, moves.filter(({ receive }) => receive !== NOTHING)];
    });
    return [name, { ...machine, states: new Map(states) }] as const;
  });
  return { ...protocol, machines: new Map(machines) };
}

/** The line of the model at which a verdict is best shown: what failed, or else the last handler of the run. */
export function placeOfVerdict(authored: Authored, result: ClaimResult): Place | undefined {
  const place = culprit(authored, result);
  return place && { file: place.file, line: place.line };
}

function culprit(authored: Authored, result: ClaimResult): Place | undefined {
  const claim = authored.claims.get(result.name);
  if (result.verdict !== 'refuted' || !result.trace || !result.end) return claim;
  if (authored.stops.includes(result.name)) return failureIn(authored, result.trace);
  const unexpected = isAboutReception(result)
    ? refusalsAt(authored, result.end).find(({ waits }) => !waits)
    : undefined;
  return unexpected ?? result.trace.map((step) => authored.accountOf(step)?.handler).findLast(Boolean) ?? claim;
}
