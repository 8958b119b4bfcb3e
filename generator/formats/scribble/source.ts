// What the stages after parsing share: where they complain, and how much they may do.
import { quote } from '../../../shared/errors.js';
import type { Lexer } from '../lexer.js';
import { lineFinder } from '../lines.js';
import type { Header } from './syntax.js';

type Placed = { offset: number };

/** The tool whose projection is followed. */
export type Dialect = 'scribble-java' | 'nuScr';

/**
 * Calls and loops copy text, and every role passes over all of it. Each allowance grows with the length of the file,
 * and is otherwise spent in under a second.
 */
const ALLOWANCES = {
  statements: { most: 100_000, excess: 'is too large once each "do" is replaced by the protocol that it calls' },
  visits: { most: 20_000_000, excess: 'has too many roles for its length' },
  moves: { most: 200_000, excess: 'unfolds to too many moves' },
  starts: { most: 1_000_000, excess: 'unfolds to too many moves' },
};

const CHARACTERS_PER_UNIT = 8;
const WARNING_VISITS = 20;
const MOST_WARNINGS_OF_A_PLACE = 5;

export class Source {
  private readonly spent = { statements: 0, visits: 0, moves: 0, starts: 0 };
  private readonly warned = new Map<number, string[]>();
  private readonly lineAt: (offset: number) => number;

  constructor(
    readonly lexer: Lexer,
    private readonly protocol: Header,
    readonly dialect: Dialect,
  ) {
    this.lineAt = lineFinder(lexer.text);
  }

  spend(what: keyof typeof ALLOWANCES, count: number): void {
    const { most, excess } = ALLOWANCES[what];
    this.spent[what] += count;
    if (this.spent[what] > most + this.lexer.text.length / CHARACTERS_PER_UNIT)
      this.lexer.fail(`protocol ${quote(this.protocol.name)} ${excess}`, this.protocol);
  }

  /** Says a thing once, however often its place is copied, and of only a few of many roles. */
  warn(message: string, place: Placed): void {
    this.spend('visits', WARNING_VISITS);
    const said = this.warned.get(place.offset) ?? [];
    if (said.length === MOST_WARNINGS_OF_A_PLACE || said.includes(message)) return;
    this.warned.set(place.offset, [...said, message]);
    this.lexer.warn(message, place);
  }

  line({ offset }: Placed): number {
    return this.lineAt(offset);
  }
}
