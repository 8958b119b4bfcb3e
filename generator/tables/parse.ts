import { fail, inFile, quote, unknownName } from '../../shared/errors.js';
import { type Expression, parseExpression } from '../../shared/expression.js';
import { DEFAULT_LIMITS, type Limits } from '../../shared/limits.js';
import { readFile } from '../../shared/read-file.js';
import { decodeText, NOT_UNICODE } from '../../shared/text.js';
import { Meter } from '../support/budget.js';
import { compile, numbered, type System } from '../model/system.js';
import { type ModelLike, toModel } from '../formats/model.js';
import type { Hint } from '../search/portfolio.js';
import { maySynchronise } from '../invariant/synchronous.js';
import { type Product, type Section, setOf, type Table } from './table.js';

const TOKEN = /'(?:[^']|''){0,6000}'|[^\s:,[\]{}#'()|*+?]+|\S/g;
const MARK = /^[:,[\]{}'()|*+?]$/;
const KEYWORDS = ['proof', 'machines', 'channel', 'synchronous'];

/** The tokens of one line, without its comment. */
class Line {
  private readonly tokens: { text: string; index: number }[] = [];
  private at = 0;

  constructor(
    readonly text: string,
    readonly number: number,
  ) {
    for (const { 0: token, index } of text.matchAll(TOKEN)) {
      if (token === '#') break;
      if (/[\0\ufffd]/.test(token)) this.fail(NOT_UNICODE, index);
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
    if (!this.accept(token))
      this.fail(`expected ${what}, found ${this.current ? quote(this.current) : 'the end of the line'}`);
  }

  /** Reads a name and gives its number. */
  name(known: Map<string, number>, what: string): number {
    const { current } = this;
    if (current === '' || MARK.test(current)) this.expect('\n', `a ${what}`);
    const name = current.startsWith("'") ? unescape(current.slice(1, -1).replaceAll("''", "'")) : current;
    const number = known.get(name) ?? this.fail(unknownName(what, name, known.keys()));
    this.at++;
    return number;
  }

  /** Reads up to a comma, a closing bracket or the end of the line. */
  expression(messages: Set<string>, maxDepth: number): Expression {
    const start = this.column;
    while (!['', ',', ']'].includes(this.current)) this.at++;
    const source = this.text
      .slice(start, this.column)
      .replace(/'(?:[^']|''){0,6000}'/g, (name) => unescape(name, "''"));
    return parseExpression(source, messages, maxDepth, (reason, offset) => this.fail(reason, start + offset));
  }

  fail(reason: string, column = this.column): never {
    return fail(`${this.number}:${column + 1}`, reason);
  }
}

/** In quotes, `\uXXXX` stands for a character that a line cannot hold. */
function unescape(text: string, apostrophe = "'"): string {
  return text.replace(/\\u([\da-f]{4})/g, (_, code: string) =>
    String.fromCharCode(parseInt(code, 16)).replace("'", apostrophe),
  );
}

export async function loadTable(path: string, model: ModelLike, limits: Limits = DEFAULT_LIMITS): Promise<Table> {
  return parseTable(await readFile(path, limits.bytes), model, path, limits);
}

/** Reads a table of channel expressions for a protocol. Throws an InputError that names `file`. */
export function parseTable(
  input: string | Uint8Array,
  model: ModelLike,
  file = 'table',
  limits: Limits = DEFAULT_LIMITS,
): Table {
  const sections = inFile(file, () => readSections(decodeText(input), compile(toModel(model).protocol), limits));
  const [{ synchronous, rows }] = sections;
  const asHint = (system: System): Hint => ({
    synchronous,
    entries: (store) => rows.map(({ states, products }) => ({ states, set: setOf(store, system, products) })),
  });
  return { file, sections, asHint };
}

function readSections(text: string, system: System, limits: Limits): Section[] {
  const { machines, channels } = system;
  const machineNumbers = numbered(machines.map(({ name }) => name));
  const channelNumbers = numbered(channels.map(({ name }) => name));
  const stateNumbers = machines.map(({ states }) => numbered(states));
  const alphabets = channels.map(({ messages }) => new Set(messages));
  const sections: Section[] = [];
  let section: Section | undefined;
  let order = [...machines.keys()];
  let seen = new Map<string, number>();
  let open: Product[] | undefined;

  function start(): Section {
    [order, seen, open] = [[...machines.keys()], new Map<string, number>(), undefined];
    sections.push({ synchronous: [], rows: [] });
    return sections[sections.length - 1];
  }

  function names(line: Line, known: Map<string, number>, what: string): number[] {
    const numbers = new Set<number>();
    do {
      const { column } = line;
      const number = line.name(known, what);
      if (numbers.has(number)) line.fail(`this ${what} stands twice`, column);
      numbers.add(number);
      line.accept(',');
    } while (line.current);
    return [...numbers];
  }

  function header(line: Line, current: Section): void {
    if (!KEYWORDS.includes(line.current)) {
      line.fail(
        machines.length > 1 && stateNumbers[order[0]].has(line.current)
          ? 'an entry needs ":" after its states'
          : unknownName('keyword', line.current, KEYWORDS),
      );
    }
    if (seen.size > 0) line.fail('this line must come before the entries; start another table with "proof"');
    if (line.accept('machines')) {
      order = names(line, machineNumbers, 'machine');
      if (order.length < machines.length) line.fail(`expected all ${machines.length} machines`);
      return;
    }
    const keeps = line.accept('channel') || !line.accept('synchronous');
    const listed = names(line, channelNumbers, 'channel');
    current.synchronous = [...channels.keys()].filter((channel) => listed.includes(channel) !== keeps);
    if (!maySynchronise(system, current.synchronous, new Meter())) {
      line.fail(
        'Thm 8.5 does not apply: each synchronous channel must be the only path from its one writer to its one reader',
        0,
      );
    }
  }

  function product(line: Line, { synchronous }: Section): Product {
    const result: Product = new Map();
    line.expect('[', '"[", "{}" or "?"');
    while (!line.accept(']')) {
      if (result.size > 0) line.expect(',', '"," or "]"');
      const { column } = line;
      const channel = line.name(channelNumbers, 'channel');
      if (result.has(channel)) line.fail('this channel stands twice in the product', column);
      if (synchronous.includes(channel)) line.fail('this channel is synchronous, so it is always empty', column);
      line.expect(':');
      result.set(channel, line.expression(alphabets[channel], limits.depth));
    }
    return result;
  }

  function products(line: Line, current: Section): Product[] {
    const result: Product[] = [];
    if (line.accept('{')) line.expect('}');
    else if (line.current !== '[' && channels.length - current.synchronous.length === 1) {
      const channel = channels.findIndex((_, index) => !current.synchronous.includes(index));
      result.push(new Map([[channel, line.expression(alphabets[channel], limits.depth)]]));
    } else {
      do result.push(product(line, current));
      while (line.accept('|'));
    }
    line.expect('', 'the end of the line');
    return result;
  }

  function entry(line: Line, current: Section): void {
    const states = machines.map(() => 0);
    for (const machine of order) {
      states[machine] = line.name(stateNumbers[machine], `state of machine ${quote(machines[machine].name)}`);
      line.accept(',');
    }
    line.expect(':', `":" after ${order.length} states`);
    if (seen.has(states.join()))
      line.fail(`this composite state has an entry on line ${seen.get(states.join())} already`, 0);
    seen.set(states.join(), line.number);
    open = line.accept('?') ? undefined : products(line, current);
    if (open) current.rows.push({ states, products: open, line: line.number });
    else line.expect('', 'the end of the line');
  }

  text.split('\n').forEach((content, index) => {
    const line = new Line(content, index + 1);
    if (line.current === '') return;
    if (line.accept('|')) {
      if (!open) line.fail('there is no entry for this line to continue', 0);
      for (const more of products(line, section!)) open!.push(more);
    } else if (line.has(':')) entry(line, (section ??= start()));
    else if (line.accept('proof')) section = start();
    else header(line, (section ??= start()));
  });
  return sections.length > 0 ? sections : fail('1:1', 'the file holds no table');
}
