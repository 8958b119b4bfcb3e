import { Budget, Exhausted, Meter, OutOfTime } from '../support/budget.js';
import { Simulation } from '../model/run.js';
import { compile, type System } from '../model/system.js';
import { wholeProjection } from '../model/projection.js';
import { validateCall } from '../support/options.js';
import { type ModelLike, toModel } from '../formats/model.js';
import type { RunOptions } from '../prove.js';
import { type Analysis, answers, type Inquiry } from './answers.js';
import { type Exploration, explore } from './exploration.js';
import { CheckedAnswers, type Question } from './checked-answers.js';
import { findPump } from './loops.js';
import * as questions from './questions.js';

/** Fields of global states to enumerate before the search proper, and the largest bound that a claim can state. */
const EXPLORED = 1_500_000;
const LARGEST_BOUND = 1000;
const MOST_STABLE = 20_000;

/** Answers the questions of sections 4 and 6 of the paper. What is not decided in time is `unknown`. */
export async function analyze(source: ModelLike, options: RunOptions = {}): Promise<Analysis> {
  options = validateCall(source, options);
  const model = toModel(source);
  const system = compile(model.protocol);
  const projection = wholeProjection(system);
  const seconds = options.timeout ?? 60;
  // The last tenth is for checking all the answers together.
  const deadline = Date.now() + 900 * seconds;
  const left = (): number => (options.signal?.aborted ? 0 : (deadline - Date.now()) / 1000);
  const checked = new CheckedAnswers(model, system, options);
  const mostStates = Math.ceil(EXPLORED / (system.machines.length + system.channels.length + 10));
  const early = Date.now() + 300 * seconds;
  const briefly = <T>(work: (meter: Meter) => T): T | undefined => {
    try {
      return Date.now() < early && left() > 0 ? work(new Meter(new Budget(early))) : undefined;
    } catch (error) {
      if (error instanceof OutOfTime || error instanceof Exhausted) return undefined;
      throw error;
    }
  };

  const seen: Exploration = briefly((meter) => explore(projection, meter, mostStates)) ?? {
    finite: false,
    stable: new Map(),
    longest: system.channels.map(() => 0),
    blocked: [],
  };
  const inquiry: Inquiry = {
    system,
    checked,
    seen,
    stable: [],
    lengths: seen.longest.slice(),
    pumps: system.channels.map((_, channel) =>
      seen.finite ? undefined : briefly((meter) => findPump(projection, channel, meter, mostStates / 20)),
    ),
    arrivals: questions.arrivalQuestions(system),
  };
  recordWitnesses(inquiry);

  const fixed: Question[] = [
    'deadlock-free',
    'never-stuck',
    ...questions.halfDuplexQuestions(system),
    ...system.machines.flatMap(({ states }, machine) =>
      states.map((_, state) => questions.neverIn(system, machine, state)),
    ),
    ...inquiry.arrivals.map(({ question }) => question),
    ...(seen.finite ? [] : system.channels.flatMap((_, channel) => questions.neverHopeless(system, channel) ?? [])),
  ];
  // Asked together, the questions share one invariant. Part of the time is kept for the guesses that it refutes.
  let progress = true;
  while (progress && left() > 0) {
    const decided = await checked.ask([...guesses(inquiry), ...fixed], left() > seconds / 5 ? 0.8 * left() : left());
    progress = learn(inquiry) || decided > 0;
  }
  return answers(inquiry, checked.close());
}

function recordWitnesses({ system, checked, seen, stable, pumps, lengths }: Inquiry): void {
  for (const [key, path] of [...seen.stable].slice(0, MOST_STABLE)) {
    const states = key.split(',').map(Number);
    checked.witness(questions.notStable(system, states, stable.push(states)), path);
  }
  seen.blocked.forEach(
    (path, channel) => path && checked.witness(questions.neverBlockedState(system, channel, path), path),
  );
  pumps.forEach((pump, channel) => {
    if (!pump) return;
    const path = { start: pump.prefix.start, steps: [...pump.prefix.steps, ...pump.loop, ...pump.loop, ...pump.loop] };
    const simulation = new Simulation(system, path.start);
    for (const step of path.steps) simulation.apply(step);
    lengths[channel] = Math.min(simulation.content[channel].length, LARGEST_BOUND);
    checked.witness(questions.atMost(system, channel, lengths[channel] - 1), path);
  });
}

/** That what has been seen is all there is: no other stable state, and no longer channel. */
function guesses({ system, stable, lengths, pumps }: Inquiry): Question[] {
  const bounds = lengths.flatMap((length, channel) => {
    if (pumps[channel]) return [];
    return [length - 1, length]
      .filter((most) => most >= 0 && most <= LARGEST_BOUND)
      .map((most) => questions.atMost(system, channel, most));
  });
  const listed = stable.map((states, index) => questions.notStable(system, states, index + 1));
  const others = stable.length < MOST_STABLE ? questions.noOtherStable(system, stable) : undefined;
  return [...bounds, ...listed, ...(others ? [others] : [])];
}

/** Takes in the runs that refuted guesses, and says whether there were any. */
function learn({ system, checked, stable, lengths, pumps }: Inquiry): boolean {
  const longer = [...lengths.keys()].filter(
    (channel) =>
      !pumps[channel] && checked.reachable(questions.atMost(system, channel, lengths[channel]).name) === true,
  );
  for (const channel of longer) lengths[channel]++;
  const other = checked.answer(questions.noOtherStable(system, stable)?.name ?? '');
  if (other?.verdict === 'refuted') stable.push(numberStates(system, other.end.state));
  return longer.length > 0 || other?.verdict === 'refuted';
}

function numberStates({ machines }: System, names: Record<string, string>): number[] {
  return machines.map(({ name, states }) => states.indexOf(names[name]));
}
