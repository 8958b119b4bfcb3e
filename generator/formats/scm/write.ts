import { fail, quote } from '../../../shared/errors.js';
import type { Expression } from '../../../shared/expression.js';
import { type Goal, goalsOf } from '../../semantics/goal.js';
import { combinations, INTERNAL, type Move, RECEIVE, SEND } from '../../semantics/system.js';
import { describeLeftOut } from '../chosen-claims.js';
import type { Export } from '../export.js';
import { commented, identifiers } from '../identifiers.js';

/** States of some machines, and an expression for some channels. `undefined` is an expression without words. */
type Clause = { states: Map<number, number[]>; contents: Map<number, string | undefined> };

const MOST_CLAUSES = 20_000;
const MOST_CHARACTERS = 16_000_000;
/** McScM builds every composite state before it starts. */
const MANY_COMPOSITE_STATES = 20_000;

function refuse(limit: string): never {
  fail('', `McScM would need more than the limit of ${limit}; choose other claims with --claim`);
}

/** A McScM file whose `bad_states` are the violations of all the claims together. */
export function toScm({ system, claims, leftOut, warn }: Export): string {
  const { machines, channels } = system;
  const bounded = channels.find(({ capacity }) => capacity < Infinity);
  if (bounded)
    fail('', `channel ${quote(bounded.name)} has a capacity, which McScM cannot express; Promela can (--to promela)`);
  const messageIds = identifiers(
    'm_',
    channels.flatMap(({ messages }) => messages),
  );
  const machineIds = identifiers(
    'a_',
    machines.map(({ name }) => name),
  );
  let characters = 0;
  /** Counts the text of the bad states as it is made, since it can grow with a product of the protocol's sizes. */
  function counted(text: string): string {
    characters += text.length;
    if (characters > MOST_CHARACTERS) refuse(`${MOST_CHARACTERS} characters of bad states`);
    return text;
  }
  const idOf = (channel: number, message: number): string => messageIds.get(channels[channel].messages[message])!;
  const sentOn = (channel: number): number[] => [...Array(channels[channel].sent).keys()];
  const oneOf = (items: (string | undefined)[]): string | undefined => {
    const possible = items.filter((item) => item !== undefined);
    return possible.length > 0 ? `(${possible.join('|')})` : undefined;
  };
  const letters = (channel: number, messages = sentOn(channel)): string | undefined =>
    oneOf(messages.map((message) => counted(idOf(channel, message))));
  const anything = (channel: number): string => (channels[channel].sent > 0 ? `${letters(channel)}^*` : '_');

  function translate(expression: Expression, channel: number): string | undefined {
    if (expression.kind === 'message') return messageIds.get(expression.name);
    if (expression.kind === 'any') return letters(channel);
    if ('item' in expression) {
      const item = translate(expression.item, channel);
      if (item === undefined) return expression.kind === 'star' ? '_' : undefined;
      return `(${item})^${expression.kind === 'star' ? '*' : '+'}`;
    }
    const items = expression.items.map((item) => translate(item, channel));
    if (expression.kind === 'choice') return oneOf(items);
    return items.includes(undefined) ? undefined : items.join('.') || '_';
  }

  /** For each channel of some receives, the words with a head that none of them takes. */
  function refused(moves: Move[]): Clause['contents'] {
    const taken = new Map(moves.map(({ channel }) => [channel, new Set<number>()]));
    for (const { channel, message } of moves) taken.get(channel)!.add(message);
    return new Map(
      [...taken].map(([channel, messages]) => {
        const heads = sentOn(channel).filter((message) => !messages.has(message));
        return [channel, heads.length > 0 ? `${letters(channel, heads)}.${anything(channel)}` : undefined];
      }),
    );
  }

  const waiting = machines.map((machine) => [...machine.states.keys()].filter((state) => machine.waiting[state]));

  function patternClause(goal: Goal): Clause {
    const contents = new Map(
      [...goal.expressions].map(([channel, expression]) => [channel, translate(expression, channel)]),
    );
    return { states: new Map([...goal.states].map(([machine, states]) => [machine, [...states]])), contents };
  }

  function* receptionClauses(machine: number): Generator<Clause> {
    for (const state of waiting[machine].filter((at) => machines[machine].moves[at].length > 0)) {
      yield { states: new Map([[machine, [state]]]), contents: refused(machines[machine].moves[state]) };
    }
  }

  function* unexpectedClauses({ machine: reader, channel }: Goal): Generator<Clause> {
    if (reader === undefined) return;
    for (const [state, moves] of machines[reader].moves.entries()) {
      const listening = moves.filter((move) => move.kind === RECEIVE && move.channel === channel);
      if (listening.length > 0) yield { states: new Map([[reader, [state]]]), contents: refused(listening) };
    }
  }

  function* deadlockClauses(): Generator<Clause> {
    for (const [machine, { final }] of machines.entries()) {
      const unfinished = waiting[machine].filter((state) => !final[state]);
      const states = new Map(waiting.entries()).set(machine, unfinished);
      yield { states, contents: new Map(channels.map((_, channel) => [channel, '_'])) };
    }
  }

  function* stuckClauses(): Generator<Clause> {
    for (const composite of combinations(waiting)) {
      const states = new Map(composite.map((state, machine) => [machine, [state]]));
      const filled = refused(composite.flatMap((state, machine) => machines[machine].moves[state]));
      const contents = new Map([...filled].map(([channel, words]) => [channel, oneOf(['_', words])]));
      if (composite.some((state, machine) => !machines[machine].final[state])) yield { states, contents };
      else
        for (const channel of channels.keys()) {
          const words = filled.has(channel)
            ? filled.get(channel)
            : translate({ kind: 'plus', item: { kind: 'any' } }, channel);
          yield { states, contents: new Map(contents).set(channel, words) };
        }
    }
  }

  function clausesOf(goal: Goal): Iterable<Clause> {
    switch (goal.kind) {
      case 'pattern':
        return [patternClause(goal)];
      case 'reception':
        return receptionClauses(goal.machine!);
      case 'deadlock':
        return deadlockClauses();
      case 'stuck':
        return stuckClauses();
      case 'unexpected':
        return unexpectedClauses(goal);
      case 'progress':
      case 'delivery':
      case 'reach':
        throw new Error(`the claim ${goal.claim} was not refused for McScM`);
    }
  }

  const bad: string[] = [];
  let count = 0;
  for (const goal of goalsOf(system, claims)) {
    for (const { states, contents } of clausesOf(goal)) {
      if (++count > MOST_CLAUSES) refuse(`${MOST_CLAUSES} bad states`);
      if ([...contents.values()].includes(undefined) || [...states.values()].some(({ length }) => length === 0))
        continue;
      // McScM wants at least one automaton in a clause.
      if (states.size === 0) states.set(0, [...machines[0].states.keys()]);
      const where = [...states].map(
        ([machine, list]) =>
          `automaton ${machineIds.get(machines[machine].name)} : ${list.map((state) => `in ${state} : true`).join(' ')}`,
      );
      const words =
        contents.size > 0
          ? ` with ${channels.map((_, channel) => `(${contents.get(channel) ?? anything(channel)})`).join('.#.')}`
          : '';
      bad.push(counted(`/* ${commented(goal.claim)} */ (${where.join(' ')}${words})`));
    }
  }
  // With nothing that can be bad, a state that no move enters keeps the question well put.
  const unreachable = machines[0].states.length;
  const vacuous = bad.length === 0;
  if (vacuous) bad.push(`(automaton ${machineIds.get(machines[0].name)} : in ${unreachable} : true)`);

  if (machines.reduce((product, { states }) => product * states.length, 1) > MANY_COMPOSITE_STATES)
    warn(`McScM builds all composite states, and with more than ${MANY_COMPOSITE_STATES} it may never finish`);

  const lossy = [...channels.keys()].filter((channel) => channels[channel].lossy);
  const automata = machines.flatMap(({ name, states, initial, moves }, machine) => [
    '',
    `automaton ${machineIds.get(name)} : /* ${commented(name)} */`,
    `initial : ${initial.join(' , ')}`,
    ...states.flatMap((title, state) => [
      `state ${state} : /* ${commented(title)} */`,
      ...moves[state].map(({ kind, channel, message, to }) => {
        return `  to ${to} : when true${kind === INTERNAL ? '' : ` , ${channel} ${kind === SEND ? '!' : '?'} ${idOf(channel, message)}`} ;`;
      }),
    ]),
    ...(vacuous && machine === 0 ? [`state ${unreachable} :`] : []),
  ]);
  return [
    'scm protocol :',
    `nb_channels = ${Math.max(1, channels.length)} ;`,
    ...channels.map(({ name }, channel) => `/* channel ${channel} is ${commented(name)} */`),
    ...(lossy.length > 0 ? [`lossy : ${lossy.join(' , ')}`] : []),
    'parameters :',
    ...[...messageIds].map(([name, id]) => `real ${id} ; /* ${commented(name)} */`),
    ...automata,
    '',
    ...(leftOut.length > 0 ? [`/* Claims ${describeLeftOut(leftOut)} */`] : []),
    'bad_states :',
    ...bad,
    '',
  ].join('\n');
}
