// McScM's format. Channel n becomes the channel named `n`.
import type { Move, PatternDocument, States } from '../../../shared/documents.js';
import { quote, show, unknownName } from '../../../shared/errors.js';
import { documentOf, type Reading, MachineDraft } from '../draft.js';
import { LETTERS, Lexer, type Syntax, type Token } from '../lexer.js';
import { ContentsReader, messagesIn } from './contents.js';
import { NO_DATA, readGuard, skipExpression } from './data.js';

const SYNTAX: Syntax = { word: new RegExp(`[${LETTERS}]+`, 'y'), lineComment: '//' };
const MOST_CHANNELS = 100_000;
const REFUSED = 'McScM refuses such a file';

export function importScm(text: string, maxDepth: number): Reading {
  const lexer = new Lexer(text, SYNTAX);
  const offsets = new Map<Move, number>();
  const declared = new Set<string>();
  const machines = new Map<string, MachineDraft>();

  function list<T>(item: () => T): T[] {
    const items = [item()];
    while (lexer.accept(',')) items.push(item());
    return items;
  }

  const stateNumber = (): Token => lexer.integer('the number of a state');

  function channel(): number {
    const token = lexer.integer('the number of a channel');
    if (Number(token.text) >= count) lexer.fail(`there is no channel ${token.text}: nb_channels is ${count}`, token);
    return Number(token.text);
  }

  function declarations(): void {
    while (lexer.accept('int') || lexer.accept('real')) {
      const name = lexer.word('a name');
      if (name.text === '_') lexer.fail('"_" is the empty word, and cannot be a name', name);
      declared.add(name.text);
      if (lexer.accept('=')) {
        skipExpression(lexer);
        lexer.warn(`the initial value of ${show(name.text)} is ignored: only guards could read it`, name);
      }
      lexer.expect(';');
    }
  }

  function move(to: string): Move {
    lexer.expect(':', 'when');
    readGuard(lexer, [',', ';', 'with']);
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
    const mentions = list(stateNumber);
    machine.initial = mentions.map(({ text }) => text);
    const listed = new Set<string>();
    lexer.expect('state');
    do {
      const from = stateNumber();
      if (listed.has(from.text))
        lexer.warn(
          `state ${from.text} of ${show(name.text)} stands twice, and has the moves of both; ${REFUSED}`,
          from,
        );
      listed.add(from.text);
      machine.state(from.text);
      lexer.expect(':');
      for (let { offset } = lexer.token; lexer.accept('to'); { offset } = lexer.token) {
        const to = stateNumber();
        mentions.push(to);
        machine.add(from.text, move(to.text), offset);
      }
    } while (lexer.accept('state'));
    for (const state of mentions) {
      if (listed.has(state.text)) continue;
      lexer.warn(
        `state ${state.text} of ${show(name.text)} is not declared, so it ends the machine; ${REFUSED}`,
        state,
      );
      listed.add(state.text);
      machine.state(state.text);
    }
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
        const state = stateNumber();
        if (!machine.states.has(state.text)) lexer.fail(unknownName('state', state.text, machine.states.keys()), state);
        states.get(name.text)!.push(state.text);
        lexer.expect(':');
        readGuard(lexer, ['in', 'automaton', 'with', ')']);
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
  if (lexer.is('threshold')) {
    lexer.warn('the thresholds are ignored: they only tune how McScM widens numbers');
    lexer.expect('threshold', ':');
    list(() => skipExpression(lexer));
    lexer.accept(';');
  }

  const never: NonNullable<PatternDocument['never']> = [];
  const mentioned = used.map((messages) => new Set(messages));
  if (lexer.accept('bad_states')) {
    lexer.expect(':', '(');
    const contents = new ContentsReader(lexer, declared, count, maxDepth);
    do {
      const states = badStates();
      if (!lexer.accept('with')) never.push({ states });
      else {
        const products = contents.read();
        // Each product repeats the states of its clause.
        contents.spend((products.length - 1) * Object.values(states).flat().length);
        for (const product of products) {
          product.forEach((stretch, on) => messagesIn(stretch).forEach((message) => mentioned[on].add(message)));
          never.push({ states, channels: Object.fromEntries(product.entries()) });
        }
      }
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
  return { document: { format, version, name: title, ...body, ...claims }, offsets, remarks: lexer.remarks };
}
