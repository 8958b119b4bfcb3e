// What the stages after parsing share: where they complain, and how much they may do.
import { quote } from '../../../shared/errors.js';
import type { Lexer } from '../lexer.js';
import { lineFinder } from '../lines.js';
import type { Header } from './syntax.js';

type Placed = { offset: number };

/**
 * Calls and loops copy text, and every role passes over all of it. Each allowance is in addition to the length of the
 * file, and is spent in under a second.
 */
const ALLOWANCES = {
  statements: { most: 100_000, excess: 'is too large once each "do" is replaced by the protocol that it calls' },
  visits: { most: 20_000_000, excess: 'has too many roles for its length' },
  moves: { most: 200_000, excess: 'unfolds to too many moves' },
};

export class Source {
  private readonly spent = { statements: 0, visits: 0, moves: 0 };
  private readonly warned = new Set<number>();
  private readonly lineAt: (offset: number) => number;

  constructor(
    readonly lexer: Lexer,
    private readonly protocol: Header,
  ) {
    this.lineAt = lineFinder(lexer.text);
  }

  spend(what: keyof typeof ALLOWANCES, count: number): void {
    const { most, excess } = ALLOWANCES[what];
    this.spent[what] += count;
    if (this.spent[what] > most + this.lexer.text.length / 4)
      this.lexer.fail(`protocol ${quote(this.protocol.name)} ${excess}`, this.protocol);
  }

  /** Warns once of each place, however often it is copied or projected. */
  warn(message: string, place: Placed): void {
    if (!this.warned.has(place.offset)) this.lexer.warn(message, place);
    this.warned.add(place.offset);
  }

  line({ offset }: Placed): number {
    return this.lineAt(offset);
  }
}
