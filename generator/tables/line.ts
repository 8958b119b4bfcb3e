import { fail, quote, unknownName } from '../../shared/errors.js';
import { type Expression, parseExpression } from '../../shared/expression.js';
import { NOT_UNICODE } from '../../shared/text.js';
import type { Meter } from '../support/budget.js';
import { WORK } from '../support/costs.js';

/** A name has at most 1,000 characters, and an escape takes six. */
const QUOTED = /'(?:[^']|''){0,6000}'/g;
const TOKEN = new RegExp(String.raw`${QUOTED.source}|[^\s:,[\]{}#'()|*+?]+|\S`, 'g');
const MARK = /^[:,[\]{}'()|*+?]$/;
/** The start of a message's name, and its rest, as a claim's expression would read them. */
const NAME_SO_FAR = /[^\s()|*+?.':]*$/;
const REST_OF_NAME = /^[^\s()|*+?.',\]]*/;
const LONGEST_NAME = 1000;

/** The tokens of one line of a table, without its comment. */
export class Line {
  private readonly tokens: { text: string; index: number }[] = [];
  private readonly comment: number | undefined;
  private at = 0;

  constructor(
    readonly text: string,
    readonly number: number,
    meter: Meter,
  ) {
    for (const { 0: token, index } of text.matchAll(TOKEN)) {
      if (token === '#') {
        this.comment = index;
        break;
      }
      if (token.includes('\0')) this.fail(NOT_UNICODE, index);
      meter.spend(WORK.readToken);
      this.tokens.push({ text: token, index });
    }
  }

  get current(): string {
    return this.tokens[this.at]?.text ?? '';
  }

  get column(): number {
    const last = this.tokens.at(-1);
    return this.tokens[this.at]?.index ?? (last ? last.index + last.text.length : 0);
  }

  has(token: string): boolean {
    return this.tokens.some(({ text }) => text === token);
  }

  accept(token: string): boolean {
    if (this.current !== token) return false;
    this.at++;
    return true;
  }

  expect(token: string, what = quote(token)): void {
    if (!this.accept(token)) this.lacks(what);
  }

  expectEnd(): void {
    this.expect('', 'the end of the line');
  }

  /** Reads a name and gives its number. */
  name(known: Map<string, number>, what: string): number {
    const { current } = this;
    if (current === '' || MARK.test(current)) this.lacks(`a ${what}`);
    const name = current.startsWith("'") ? unescape(current.slice(1, -1).replaceAll("''", "'")) : current;
    const number = known.get(name) ?? this.fail(unknownName(what, name, known.keys()));
    this.at++;
    return number;
  }

  /** Reads up to a comma, a closing bracket or the end of the line. */
  expression(messages: Set<string>, maxDepth: number): Expression {
    const start = this.column;
    while (!['', ',', ']'].includes(this.current)) this.at++;
    if (this.current === '') this.refuseMessageInComment(messages);
    const source = this.text.slice(start, this.column).replace(QUOTED, (name) => unescape(name, "''"));
    return parseExpression(source, messages, maxDepth, (reason, offset) => this.fail(reason, start + offset));
  }

  fail(reason: string, column = this.column): never {
    return fail(`${this.number}:${column + 1}`, reason);
  }

  private lacks(what: string): never {
    return this.fail(`expected ${what}, found ${this.current ? quote(this.current) : 'the end of the line'}`);
  }

  /** In a claim, `#` is a letter like any other. Here it would turn a message and all after it into a comment. */
  private refuseMessageInComment(messages: Set<string>): void {
    const { text, comment } = this;
    if (comment === undefined) return;
    const start = NAME_SO_FAR.exec(text.slice(Math.max(0, comment - LONGEST_NAME), comment))?.[0] ?? '';
    const name = start + (REST_OF_NAME.exec(text.slice(comment))?.[0] ?? '');
    if (messages.has(name))
      this.fail(
        `${quote(name)} is a message, but "#" starts a comment; quote the name, or give the comment its own line`,
        comment,
      );
  }
}

/** In quotes, `\uXXXX` stands for a character that a line cannot hold. */
function unescape(text: string, apostrophe = "'"): string {
  return text.replace(/\\u([\da-fA-F]{4})/g, (_, code: string) =>
    String.fromCharCode(parseInt(code, 16)).replace("'", apostrophe),
  );
}
