// KMC's machines, with the names that ChorGram and the extractors for Go write in the same layout.
import type { Move } from '../../../shared/documents.js';
import { quote, unknownName } from '../../../shared/errors.js';
import { documentOf, MachineDraft, type Reading } from '../draft.js';
import type { Labels } from '../labels.js';
import { LETTERS, Lexer, type Syntax, type Token } from '../lexer.js';
import {
  type Communication,
  channelName,
  Channels,
  KMC_COMMENT,
  KMC_WORD,
  readDirection,
  readMessage,
} from './actions.js';

/** A name may have hyphens and dots inside it, but a keyword needs no space before its dot. */
const SYNTAX: Syntax = {
  word: new RegExp(`${KMC_WORD}(?:(?:-|\\.(?!outputs|state|marking|end))${KMC_WORD}){0,100}`, 'y'),
  lineComment: KMC_COMMENT,
};

/** A word, or something with sorts, in which KMC allows spaces and comments. */
const PLAIN_MESSAGE = new RegExp(`${KMC_WORD}(?=\\s|--|/\\*|$)|(?:${KMC_WORD})?<[${LETTERS}'\\s,]*(?:>|--|/\\*)`, 'y');

/** Any other message runs to the next space or comment: `*<1` and `>*1` mark a loop, and `[]byte` is a type of Go. */
const FREE_MESSAGE = /(?!\.)(?:(?!--|\/\*)[^\s!?;\0]){1,2001}/y;

/**
 * Tools that make one state of several join the names with marks, as in `q0*q1` or `(a,b)`. So a state too runs to the
 * next space or comment, or to a keyword. Punctuation at its end is a slip, which would make a new and final state.
 */
const STATE = /(?!\.)(?:(?!--|\/\*|\.(?:outputs|state|marking|end)\b)[^\s!?;\0]){1,2001}(?<![,.:])/y;

const isNumber = (text: string): boolean => /^\d+$/.test(text);

/** From `.outputs` to `.end`. */
interface Block {
  title: Token | undefined;
  moves: { from: Token; action: Communication; to: string }[];
  initial: Token;
}

/**
 * Machines are called by their numbers, as stored certificates call them, and their titles are only labels. In a file
 * whose moves name a peer by its title, the titles are the names.
 */
export function importMachines(text: string): Reading {
  const lexer = new Lexer(text, SYNTAX);
  const blocks: Block[] = [];
  do blocks.push(readBlock(lexer));
  while (!lexer.is(''));

  const byTitle = blocks.some(({ moves }) => moves.some(({ action }) => !isNumber(action.peer.text)));
  const titles = titlesOf(blocks, byTitle, lexer);
  const names = byTitle ? titles : blocks.map((_, number) => String(number));
  const channels = new Channels(names, lexer);
  const offsets = new Map<Move, number>();

  function resolve(peer: Token): Token {
    if (!isNumber(peer.text)) return peer;
    const number = Number(peer.text);
    if (number >= names.length)
      lexer.fail(`unknown machine ${quote(peer.text)}: they are numbered from 0 to ${names.length - 1}`, peer);
    if (String(number) !== peer.text)
      lexer.warn(`${peer.text} is read as machine ${number}; KMC takes it for another machine`, peer);
    return { ...peer, text: names[number] };
  }

  const machines = blocks.map(({ moves, initial }, number) => {
    const machine = new MachineDraft(names[number], offsets);
    if (titles[number] !== machine.name) machine.description = titles[number];
    for (const { from, action, to } of moves) {
      const move = channels.use(machine.name, { ...action, peer: resolve(action.peer) });
      machine.add(from.text, { ...move, to }, from.offset);
    }
    if (moves.length > 0 && !machine.states.has(initial.text))
      lexer.fail(unknownName('state', initial.text, machine.states.keys()), initial);
    machine.initial = [initial.text];
    return machine;
  });
  const document = documentOf(channels.list(), machines);
  const labels = machines.some(({ description }) => description) ? labelsOf(titles, document.channels) : undefined;
  return { document, offsets, remarks: lexer.remarks, labels };
}

function readBlock(lexer: Lexer): Block {
  lexer.expect('.', 'outputs');
  const title = lexer.token.isWord ? lexer.next() : undefined;
  lexer.expect('.', 'state', 'graph');
  const moves: Block['moves'] = [];
  while (!lexer.is('.')) {
    const from = lexer.word('a state or ".marking"', STATE);
    const peer = lexer.word('the number or the name of a machine');
    const sends = readDirection(lexer);
    const message = lexer.sees(PLAIN_MESSAGE) ? readMessage(lexer) : lexer.word('a message', FREE_MESSAGE).text;
    moves.push({ from, action: { peer, sends, message }, to: lexer.word('a state', STATE).text });
  }
  lexer.expect('.', 'marking');
  const initial = lexer.word('the initial state', STATE);
  lexer.expect('.', 'end');
  return { title, moves, initial };
}

/** A distinct title for each machine: its own or, failing that, its number. */
function titlesOf(blocks: Block[], byTitle: boolean, lexer: Lexer): string[] {
  const taken = new Set<string>();
  return blocks.map(({ title }, index) => {
    const number = String(index);
    if (!title || title.text === number) return number;
    if (taken.has(title.text) && byTitle) lexer.fail(`duplicate machine ${quote(title.text)}`, title);
    if (taken.has(title.text) || isNumber(title.text)) {
      const why = isNumber(title.text) ? 'a number always means a position, from 0' : 'an earlier one has that name';
      lexer.warn(`the machine named ${quote(title.text)} is called ${number}, since ${why}`, title);
      return number;
    }
    taken.add(title.text);
    return title.text;
  });
}

function labelsOf(titles: string[], channels: { name: string }[]): Labels {
  const titled = (channel: string): string => {
    const [from, to] = channel.split('>').map((number) => titles[Number(number)]);
    return channelName(from, to);
  };
  return {
    machines: new Map(titles.map((title, number) => [String(number), title])),
    channels: new Map(channels.map(({ name }) => [name, titled(name)])),
  };
}
