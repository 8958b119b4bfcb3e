// Whether a refutation follows from a machine's stopping at an assertion or a range.
import type { Claim } from '../../../shared/claims.js';
import type { Step } from '../../../shared/documents.js';
import type { Protocol } from '../../../shared/protocol.js';
import type { Authored } from '../../formats/authored.js';
import type { RunInProtocol } from '../../formats/labels.js';
import type { Transition } from '../../semantics/projection.js';
import { apply, type Configuration } from '../../semantics/step.js';
import { groupBy } from '../../support/group-by.js';
import { asGenerated } from '../authored/states.js';
import { diagnose, waitsAtStandstill } from '../explain.js';
import type { WaitAnalysis } from '../wait-for.js';
import { EndState } from '../end-state.js';
import { shortestRun, type StepTest } from '../shortest-run.js';
import { extended, movesOf } from '../steps.js';
import { Stops } from './stops.js';
import { remedyFor } from './remedies.js';
import { Resumption } from './resumption.js';

/** The move by which a machine stops. It is in the run, or else it is the last of some `further` transitions. */
type Stop = { failure: Step; further: Transition[] };

/** `broken` is the claim that fails at the stop. The consequence is `shown` if a run gets round it without the stop. */
export type Consequence = Stop & { broken: string; shown: boolean };

/** A refuted claim with its run. `subject` is the machine or the channel of the part that is refuted. */
export type RefutedClaim = { run: RunInProtocol; claim: Claim; subject: string };

export function consequenceOf(refutation: RefutedClaim, authored?: Authored): Consequence | undefined {
  const stops = new Stops(refutation.run.protocol);
  const remedy = stops.exist ? remedyFor(refutation.run, refutation.claim, refutation.subject) : undefined;
  if (!remedy) return undefined;
  const run = asGenerated(refutation.run);
  const endState = new EndState(run);
  const isStop = (move: Step): boolean => stops.isFailure(move);
  if (!run.trace.some(isStop) && ![...endState.reachability.possible].some(isStop)) return undefined;

  const resumption = new Resumption(run.protocol, stops, authored);
  const shown = stopInTheWay(endState, remedy, resumption);
  const stop = shown ?? suspectedStop({ ...refutation, run }, endState, resumption);
  return stop && { ...stop, broken: stops.claimAt(stop.failure.machine, stop.failure.to)!, shown: shown !== undefined };
}

/** Lets the machines go on where they would stop. No real run has the remedy, so a run that has it passes a stop. */
function stopInTheWay(
  { stops, trace, configuration }: EndState,
  remedy: StepTest,
  resumption: Resumption,
): Stop | undefined {
  const failuresIn = (moves: Step[]): Step[] => moves.filter((move) => stops.isFailure(move));
  const after = (now: Configuration, step: Transition): Configuration =>
    resumption.resumed(apply(now, step), failuresIn(movesOf(step)));
  const path = shortestRun(resumption.system, resumption.resumed(configuration, failuresIn(trace)), remedy, after);
  if (!path) return undefined;

  const movers = new Set(path.flatMap(movesOf).map(({ machine }) => machine));
  const earlier = failuresIn(trace).find((failure) => movers.has(failure.machine) && resumption.canResume(failure));
  if (earlier) return { failure: earlier, further: [] };
  const at = path.findIndex((step) => failuresIn(movesOf(step)).some((failure) => resumption.canResume(failure)));
  return at < 0 ? undefined : { failure: failuresIn(movesOf(path[at]))[0], further: path.slice(0, at + 1) };
}

/**
 * What lies beyond a stop may be missing from the expansion, and then no run can show the consequence. A stop is still
 * suspected if it has happened or is bound to, and nothing else explains the refutation.
 */
function suspectedStop(refutation: RefutedClaim, endState: EndState, resumption: Resumption): Stop | undefined {
  const { stops, trace, protocol, system, configuration } = endState;
  const past = trace.filter((move) => stops.isFailure(move)).map((failure) => ({ failure, further: [] }));
  if (past.length > 0) return past.find((stop) => accountsFor(refutation, stop));

  const bound = new Set([...protocol.machines.keys()].filter((machine) => endState.isBoundToStop(machine)));
  const isBound = (move: Step): boolean => bound.has(move.machine) && stops.isFailure(move);
  const further = bound.size > 0 ? shortestRun(system, configuration, (moves) => moves.some(isBound)) : undefined;
  const failure = further && movesOf(further.at(-1)!).find(isBound);
  if (!further || !failure) return undefined;
  // If a handler never succeeds, the answer that it would give is missing, and that looks like a cause of its own.
  const hidesAnswer = failure.receive !== undefined && !resumption.canResume(failure);
  const hasOwnCause = !hidesAnswer && waitsBehind(refutation).causes.length > 0;
  return !hasOwnCause && accountsFor(refutation, { failure, further }) ? { failure, further } : undefined;
}

/** Whether all who suffer have to do with the machine that stops, and either wait for it or for no one. */
function accountsFor(refutation: RefutedClaim, { failure, further }: Stop): boolean {
  const run = extended(refutation.run, further);
  const { involved, awaited, causes, hasCircle } = waitsBehind({ ...refutation, run });
  const connected = connectedTo(run.protocol, failure.machine);
  const sufferers = involved.size > 0 ? involved : run.protocol.machines.keys();
  if (hasCircle || ![...sufferers].every((machine) => connected.has(machine))) return false;
  return causes.length === 0 || awaited.includes(failure.machine);
}

function waitsBehind({ run, claim, subject }: RefutedClaim): WaitAnalysis {
  if (claim.kind === 'deadlock-free' || claim.kind === 'never-stuck') return waitsAtStandstill(new EndState(run));
  // A target that no run reaches is out of reach from the start.
  return diagnose(run, claim.kind === 'reachable' ? { ...claim, kind: 'canAlwaysReach' } : claim, subject)!;
}

/** The machines that a chain of channels joins to this one. */
function connectedTo({ machines }: Protocol, first: string): Set<string> {
  const moves = [...machines.values()].flatMap(({ states }) => [...states.values()].flat());
  const uses = moves.filter(({ on }) => on !== undefined);
  const groups = [...groupBy(uses, ({ on }) => on).values()].map(
    (alike) => new Set(alike.map(({ machine }) => machine)),
  );
  const connected = new Set([first]);
  for (const machine of connected) {
    for (const users of groups.filter((group) => group.has(machine))) for (const user of users) connected.add(user);
  }
  return connected;
}
