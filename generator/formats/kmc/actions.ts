// What KMC's two formats share. Each ordered pair of machines has a channel, named `from>to`.
import type { Move, ProtocolDocument } from '../../../shared/documents.js';
import { unknownName } from '../../../shared/errors.js';
import { numbered } from '../../semantics/system.js';
import { LETTERS, type Lexer, type Token } from '../lexer.js';

export const KMC_WORD = `[${LETTERS}']+`;
export const KMC_COMMENT = '--';

/** A send or a receive, as it is written. */
export interface Communication {
  peer: Token;
  sends: boolean;
  message: string;
}

/** Reads `!` or `?`, and says whether it was a send. */
export function readDirection(lexer: Lexer): boolean {
  if (lexer.accept('!')) return true;
  return lexer.accept('?') ? false : lexer.expected('"!" or "?"');
}

/** Reads `m`, `m<sort>`, or a tuple such as `<a, b>`. All of it but the spaces is the name of the message. */
export function readMessage(lexer: Lexer): string {
  const label = lexer.is('<') ? '' : lexer.word('a message').text;
  if (!lexer.accept('<')) return label;
  const sorts: string[] = [];
  if (!lexer.is('>')) {
    do sorts.push(lexer.word('a sort').text);
    while (lexer.accept(','));
  }
  lexer.expect('>');
  return `${label}<${sorts.join(',')}>`;
}

/** Turns actions into moves, and lists the channels that those use. */
export class Channels {
  private readonly numbers: Map<string, number>;
  private readonly ranks = new Map<string, number>();

  constructor(
    machines: string[],
    private readonly lexer: Lexer,
  ) {
    this.numbers = numbered(machines);
  }

  /** The move of machine `self` that performs an action, without its target. */
  use(self: string, { peer, sends, message }: Communication): Omit<Move, 'to'> {
    const { numbers } = this;
    if (!numbers.has(peer.text)) this.lexer.fail(unknownName('machine', peer.text, numbers.keys()), peer);
    const [from, to] = sends ? [self, peer.text] : [peer.text, self];
    const on = channelName(from, to);
    this.ranks.set(on, numbers.get(from)! * numbers.size + numbers.get(to)!);
    return sends ? { send: message, on } : { receive: message, on };
  }

  /** In the order of their writers, then of their readers. */
  list(): ProtocolDocument['channels'] {
    return [...this.ranks].sort((a, b) => a[1] - b[1]).map(([name]) => ({ name }));
  }
}

export const channelName = (from: string, to: string): string => `${from}>${to}`;
