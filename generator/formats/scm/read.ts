// McScM's format. Channel n becomes the channel named `n`.
import type { Move, PatternDocument, States } from '../../../shared/documents.js';
import { quote, unknownName } from '../../../shared/errors.js';
import { documentOf, type Reading, MachineDraft } from '../draft.js';
import { Lexer, type Syntax } from '../lexer.js';
import { readContents } from './contents.js';

export const SCM_SYNTAX: Syntax = {
  word: /[\w\u00a1-\u1fff\u2070-\u2fff\u3001-\ufefe\uff00-\uffff]+/y,
  lineComment: '//',
};
const MOST_CHANNELS = 100_000;
const NO_DATA = 'is not supported: ignoring data could give a false counterexample';

export function importScm(text: string, maxDepth: number): Reading {
  const lexer = new Lexer(text, SCM_SYNTAX);
  const offsets = new Map<Move, number>();
  const declared = new Set<string>();
  const machines = new Map<string, MachineDraft>();

  function list<T>(item: () => T): T[] {
    const items = [item()];
    while (lexer.accept(',')) items.push(item());
    return items;
  }

  function channel(): number {
    const token = lexer.integer('the number of a channel');
    if (Number(token.text) >= count) lexer.fail(`there is no channel ${token.text}: nb_channels is ${count}`, token);
    return Number(token.text);
  }

  function declarations(): void {
    while (lexer.accept('int') || lexer.accept('real')) {
      declared.add(lexer.word('a name').text);
      if (lexer.accept('=')) while (!lexer.is(';') && !lexer.is('')) lexer.next();
      lexer.expect(';');
    }
  }

  function guard(followers: string[]): void {
    const start = lexer.token;
    if (lexer.is('')) lexer.expected('"true"');
    if (!lexer.accept('true')) lexer.fail(`a guard other than "true" ${NO_DATA}`, start);
    if (followers.includes(lexer.token.text)) return;
    if (/^(and|or|[&|<>=+*-])$/.test(lexer.token.text)) lexer.fail(`a guard other than "true" ${NO_DATA}`, start);
    lexer.expected(followers.map(quote).join(' or '));
  }

  function move(): Move {
    const to = lexer.integer('the number of a state').text;
    lexer.expect(':', 'when');
    guard([',', ';', 'with']);
    let action: Omit<Move, 'to'> = {};
    if (lexer.accept(',')) {
      const on = channel();
      const sends = lexer.accept('!');
      if (!sends && !lexer.accept('?')) lexer.expected('"!" or "?"');
      const message = lexer.word('a message');
      if (!declared.has(message.text)) lexer.fail(unknownName('message', message.text, declared), message);
      used[on].add(message.text);
      action = sends ? { send: message.text, on: String(on) } : { receive: message.text, on: String(on) };
    }
    if (lexer.is('with')) lexer.fail(`an assignment ${NO_DATA}`);
    lexer.expect(';');
    return { ...action, to };
  }

  function automaton(): void {
    const name = lexer.word('the name of an automaton');
    if (machines.has(name.text)) lexer.fail(`duplicate automaton ${quote(name.text)}`, name);
    const machine = new MachineDraft(name.text, offsets);
    machines.set(name.text, machine);
    lexer.expect(':');
    declarations();
    lexer.expect('initial', ':');
    machine.initial = list(() => lexer.integer('the number of a state').text);
    lexer.expect('state');
    do {
      const from = lexer.integer('the number of a state').text;
      machine.state(from);
      lexer.expect(':');
      for (let { offset } = lexer.token; lexer.accept('to'); { offset } = lexer.token)
        machine.add(from, move(), offset);
    } while (lexer.accept('state'));
    for (const state of machine.initial) machine.state(state);
  }

  function badStates(): States {
    const states = new Map<string, string[]>();
    while (lexer.accept('automaton')) {
      const name = lexer.word('the name of an automaton');
      const machine = machines.get(name.text) ?? lexer.fail(unknownName('automaton', name.text, machines.keys()), name);
      if (states.has(name.text)) lexer.fail(`${quote(name.text)} stands twice in this clause`, name);
      states.set(name.text, []);
      lexer.expect(':', 'in');
      do {
        const state = lexer.integer('the number of a state');
        if (!machine.states.has(state.text)) lexer.fail(unknownName('state', state.text, machine.states.keys()), state);
        states.get(name.text)!.push(state.text);
        lexer.expect(':');
        guard(['in', 'automaton', 'with', ')']);
      } while (lexer.accept('in'));
    }
    return Object.fromEntries(states);
  }

  lexer.expect('scm');
  const title = lexer.word('the name of the system').text;
  lexer.expect(':', 'nb_channels', '=');
  const countToken = lexer.integer('the number of channels');
  const count = Number(countToken.text);
  if (count > MOST_CHANNELS) lexer.fail(`more than the limit of ${MOST_CHANNELS} channels`, countToken);
  lexer.expect(';');
  const used = Array.from({ length: count }, () => new Set<string>());
  const lossy = new Set<number>();
  if (lexer.accept('lossy')) {
    lexer.expect(':');
    for (const index of list(channel)) lossy.add(index);
    lexer.accept(';');
  }
  if (lexer.accept('parameters')) lexer.expect(':');
  declarations();
  lexer.expect('automaton');
  do automaton();
  while (lexer.accept('automaton'));
  // Thresholds tune McScM's numeric widening, and mean nothing here.
  if (lexer.accept('threshold')) while (!lexer.is('bad_states') && !lexer.is('')) lexer.next();

  const never: NonNullable<PatternDocument['never']> = [];
  const mentioned = used.map((messages) => new Set(messages));
  if (lexer.accept('bad_states')) {
    lexer.expect(':', '(');
    do {
      const states = badStates();
      if (!lexer.accept('with')) never.push({ states });
      else for (const channels of readContents(lexer, declared, mentioned, maxDepth)) never.push({ states, channels });
      lexer.expect(')');
    } while (lexer.accept('('));
  }
  if (!lexer.is('')) lexer.expected(never.length > 0 ? '"("' : '"to", "state", "automaton" or "bad_states"');

  const channels = mentioned.map((messages, index) => ({
    name: String(index),
    ...(lossy.has(index) && { lossy: true }),
    ...(messages.size > used[index].size && { messages: [...messages] }),
  }));
  const { format, version, ...body } = documentOf(channels, [...machines.values()]);
  const claims = never.length > 0 ? { claims: [{ name: 'bad-states', never }] } : {};
  return { document: { format, version, name: title, ...body, ...claims }, offsets };
}
