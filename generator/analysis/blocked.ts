// Whether a message can be left at the head of a channel for good (section 4). The checker has no claim for this.
import type { PatternDocument, Step } from '../../shared/documents.js';
import { show } from '../../shared/errors.js';
import { nameContent, nameStates, nameSteps, type Path, Simulation } from '../model/run.js';
import { EMPTY, type Machine, RECEIVE, type System } from '../model/system.js';
import type { Task } from '../search/scheduler.js';
import type { Answer, CheckedAnswers } from './checked-answers.js';
import type { Exploration } from './exploration.js';
import { allEmpty, LARGEST_QUESTION, title } from './questions.js';

const quoted = (message: string): string => `'${message.replaceAll("'", "''")}'`;

export class Blockages {
  /** In an infinite space: claims whose violations block a channel. */
  readonly questions = new Map<number, PatternDocument>();
  /** In a finite space: a run that blocks a channel, or null if there is none. */
  private readonly paths = new Map<number, Path | null>();
  private size = 0;

  constructor(
    private readonly system: System,
    private readonly checked: CheckedAnswers,
  ) {}

  *search(seen: Exploration): Task {
    for (const channel of this.system.channels.keys()) {
      if (seen.finite) this.decide(seen, channel);
      else yield* this.askOfHopelessHeads(channel);
      yield;
    }
  }

  answer(channel: number): { blocked: Answer; run?: Step[]; certified: boolean } {
    const stuck = this.checked.violation('never-stuck');
    if (stuck && Object.hasOwn(stuck.end.content, this.system.channels[channel].name))
      return { blocked: true, run: stuck.trace, certified: true };
    const path = this.paths.get(channel);
    if (path === null) return { blocked: false, certified: false };
    const question = this.questions.get(channel);
    const run = path ? nameSteps(path.steps) : question && this.checked.violation(question.name)?.trace;
    return { blocked: run ? true : 'unknown', run, certified: false };
  }

  /** Looks for a global state in which the channel has a head, and from which no run leads to its reception. */
  private decide({ space, sources, receiving }: Exploration, channel: number): void {
    const hopeful = new Set(receiving[channel]);
    for (const member of hopeful) for (const source of sources[member] ?? []) hopeful.add(source);
    this.paths.set(channel, null);
    for (let state = 0; state < space.size && this.system.channels[channel].sent > 0; state++) {
      if (hopeful.has(state)) continue;
      space.load(state);
      if (space.head(channel) === EMPTY) continue;
      const path = space.pathTo(state);
      this.paths.set(channel, path);
      return this.checked.witness(neverAtEnd(this.system, channel, path), path);
    }
  }

  /** Asks whether the channel can have a head that none of its readers can reach a move for. */
  private *askOfHopelessHeads(channel: number): Task {
    const { name, readers, messages, sent } = this.system.channels[channel];
    const never: NonNullable<PatternDocument['never']> = [];
    for (let message = 0; message < sent && this.size < LARGEST_QUESTION; message++) {
      const machines = readers.map((reader) => this.system.machines[reader]);
      const hopeless = machines.map((machine) => [machine.name, hopelessStates(machine, channel, message)] as const);
      if (hopeless.every(([, states]) => states.length > 0)) {
        never.push({ states: Object.fromEntries(hopeless), channels: { [name]: `${quoted(messages[message])} .*` } });
        this.size += hopeless.reduce((sum, [, states]) => sum + states.length, 1);
      }
      yield;
    }
    if (never.length > 0)
      this.questions.set(channel, { name: title(`the head of ${show(name)} always has a move ahead`, channel), never });
  }
}

/** The states from which the next message that a machine takes from a channel cannot be this one. */
function hopelessStates({ states, moves }: Machine, channel: number, message: number): string[] {
  const hopeful = new Set<number>();
  const sources = states.map((): number[] => []);
  moves.forEach((list, state) => {
    for (const move of list) {
      if (move.kind !== RECEIVE || move.channel !== channel) sources[move.to].push(state);
      else if (move.message === message) hopeful.add(state);
    }
  });
  for (const state of hopeful) for (const source of sources[state]) hopeful.add(source);
  return states.filter((_, state) => !hopeful.has(state));
}

/** That the last global state of a path, in which a channel is blocked, is not reachable. */
function neverAtEnd(system: System, channel: number, { start, steps }: Path): PatternDocument {
  const simulation = new Simulation(system, start);
  for (const step of steps) simulation.apply(step);
  const words = Object.entries(nameContent(system, simulation.content)).map(
    ([name, word]) => [name, word.map(quoted).join(' ')] as const,
  );
  const never = [
    { states: nameStates(system, simulation.states), channels: { ...allEmpty(system), ...Object.fromEntries(words) } },
  ];
  return { name: title(`never in a state that blocks ${show(system.channels[channel].name)}`, channel), never };
}
