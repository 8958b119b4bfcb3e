import { fail, quote, unknownName } from '../../shared/errors.js';
import { inFile } from '../../shared/in-file.js';
import { DEFAULT_LIMITS, type Limits } from '../../shared/limits.js';
import { readFile } from '../../shared/read-file.js';
import { decodeText } from '../../shared/text.js';
import { withinLimits } from '../sets/limited.js';
import { type ModelLike, toModel } from '../formats/model.js';
import { maySynchronise } from '../invariant/synchronous.js';
import { compile, numbered, type System } from '../semantics/system.js';
import type { Meter } from '../support/budget.js';
import { count } from '../support/count.js';
import { DEFAULT_TIMEOUT } from '../support/options.js';
import { hasCapacities } from './enough.js';
import { tableOf } from './hint.js';
import { Line } from './line.js';
import type { Product, Section, Table } from './table.js';

const KEYWORDS = ['proof', 'machines', 'channel', 'synchronous'];

export async function loadTable(
  path: string,
  model: ModelLike,
  limits: Limits = DEFAULT_LIMITS,
  timeout = DEFAULT_TIMEOUT,
): Promise<Table> {
  return parseTable(await readFile(path, limits.bytes), model, path, limits, timeout);
}

/** Reads a table of channel expressions for a protocol, within `timeout` seconds. Throws an InputError that names `file`. */
export function parseTable(
  input: string | Uint8Array,
  model: ModelLike,
  file = 'table',
  limits: Limits = DEFAULT_LIMITS,
  timeout = DEFAULT_TIMEOUT,
): Table {
  const system = compile(toModel(model).protocol);
  return withinLimits(file, timeout, ({ meter }) => readTable(input, system, file, limits, meter));
}

export function readTable(
  input: string | Uint8Array,
  system: System,
  file: string,
  limits: Limits,
  meter: Meter,
): Table {
  return inFile(file, () => {
    const text = decodeText(input);
    const reader = new Reader(system, limits.depth, meter);
    let number = 0;
    for (const [content] of text.matchAll(/[^\n]*\n?/g)) reader.read(new Line(content, ++number, meter));
    return reader.sections.length > 0 ? tableOf(file, reader.sections) : fail('1:1', 'the file holds no table');
  });
}

/** A section, with what its later lines are read by. */
interface OpenSection {
  section: Section;
  /** The machines in the order of an entry's states, if that is not the protocol's. */
  order?: number[];
  synchronous: Set<number>;
  /** The one channel that is kept, whose name goes without saying. */
  only?: number;
  /** The line of each header and of each composite state. */
  headers: Map<'machines' | 'channels', number>;
  entries: Map<string, number>;
  /** The products of the entry that a line may continue. */
  open?: Product[];
}

class Reader {
  readonly sections: Section[] = [];
  private current: OpenSection | undefined;
  private readonly machineNumbers: Map<string, number>;
  private readonly channelNumbers: Map<string, number>;
  private readonly columns: { numbers: Map<string, number>; what: string }[];
  private readonly alphabets: Set<string>[];

  constructor(
    private readonly system: System,
    private readonly maxDepth: number,
    private readonly meter: Meter,
  ) {
    const { machines, channels } = system;
    this.machineNumbers = numbered(machines.map(({ name }) => name));
    this.channelNumbers = numbered(channels.map(({ name }) => name));
    this.columns = machines.map(({ name, states }) => ({
      numbers: numbered(states),
      what: `state of machine ${quote(name)}`,
    }));
    this.alphabets = channels.map(({ messages }) => new Set(messages));
  }

  read(line: Line): void {
    if (line.current === '') return;
    if (line.accept('|')) {
      if (!this.current?.open) line.fail('there is no entry for this line to continue', 0);
      for (const product of this.products(line, this.current)) this.current.open.push(product);
    } else if (line.has(':')) this.entry(line, this.current ?? this.start(line));
    else if (line.accept('proof')) {
      // `explain` numbers its proofs.
      if (/^\d+$/.test(line.current)) line.accept(line.current);
      line.expect('', 'a number or the end of the line after "proof"');
      this.start(line);
    } else this.header(line, this.current ?? this.start(line));
  }

  private start(line: Line): OpenSection {
    const section: Section = { line: line.number, synchronous: [], rows: [] };
    this.sections.push(section);
    const only = this.system.channels.length === 1 ? 0 : undefined;
    return (this.current = { section, synchronous: new Set(), only, headers: new Map(), entries: new Map() });
  }

  private header(line: Line, current: OpenSection): void {
    const keyword = line.current;
    if (!KEYWORDS.includes(keyword)) {
      const isState = this.columns[current.order?.[0] ?? 0].numbers.has(keyword);
      line.fail(isState ? 'an entry needs ":" after its states' : unknownName('keyword', keyword, KEYWORDS));
    }
    if (current.entries.size > 0) line.fail('this line must come before the entries; start another table with "proof"');
    const subject = keyword === 'machines' ? keyword : 'channels';
    const earlier = current.headers.get(subject);
    if (earlier) line.fail(`line ${earlier} gives this table's ${subject} already; name them all on one line`);
    current.headers.set(subject, line.number);
    line.accept(keyword);

    const { machines, channels } = this.system;
    if (subject === 'machines') {
      current.order = [...names(line, this.machineNumbers, 'machine')];
      if (current.order.length < machines.length) line.fail(`expected all ${machines.length} machines`);
      return;
    }
    const listed = names(line, this.channelNumbers, 'channel');
    const synchronous = [...channels.keys()].filter((channel) => listed.has(channel) === (keyword === 'synchronous'));
    if (synchronous.length > 0 && hasCapacities(this.system))
      line.fail('Thm 8.5 does not apply to a protocol whose channels have capacities', 0);
    if (!maySynchronise(this.system, synchronous, this.meter))
      line.fail(
        'Thm 8.5 does not apply: each synchronous channel must be the only path from its one writer to its one reader',
        0,
      );
    current.section.synchronous = synchronous;
    current.synchronous = new Set(synchronous);
    const kept = [...channels.keys()].filter((channel) => !current.synchronous.has(channel));
    current.only = kept.length === 1 ? kept[0] : undefined;
  }

  private entry(line: Line, current: OpenSection): void {
    const states = this.columns.map(() => 0);
    for (const machine of current.order ?? states.keys()) {
      states[machine] = line.name(this.columns[machine].numbers, this.columns[machine].what);
      line.accept(',');
    }
    line.expect(':', `":" after ${count(states.length, 'state')}`);
    const earlier = current.entries.get(states.join());
    if (earlier) line.fail(`this composite state has an entry on line ${earlier} already`, 0);
    current.entries.set(states.join(), line.number);
    current.open = line.accept('?') ? undefined : this.products(line, current);
    if (current.open) current.section.rows.push({ states, products: current.open, line: line.number });
    else line.expectEnd();
  }

  private products(line: Line, current: OpenSection): Product[] {
    const products: Product[] = [];
    if (line.accept('{')) line.expect('}');
    else if (line.current !== '[' && current.only !== undefined) {
      products.push(new Map([[current.only, line.expression(this.alphabets[current.only], this.maxDepth)]]));
    } else {
      do products.push(this.product(line, current));
      while (line.accept('|'));
    }
    line.expectEnd();
    return products;
  }

  private product(line: Line, { synchronous }: OpenSection): Product {
    const product: Product = new Map();
    line.expect('[', '"[", "{}" or "?"');
    while (!line.accept(']')) {
      if (product.size > 0) line.expect(',', '"," or "]"');
      const { column } = line;
      const channel = line.name(this.channelNumbers, 'channel');
      if (product.has(channel)) line.fail('this channel stands twice in the product', column);
      if (synchronous.has(channel)) line.fail('this channel is synchronous, so it is always empty', column);
      line.expect(':');
      product.set(channel, line.expression(this.alphabets[channel], this.maxDepth));
    }
    return product;
  }
}

function names(line: Line, known: Map<string, number>, what: string): Set<number> {
  const numbers = new Set<number>();
  do {
    const { column } = line;
    const number = line.name(known, what);
    if (numbers.has(number)) line.fail(`this ${what} stands twice`, column);
    numbers.add(number);
    line.accept(',');
  } while (line.current);
  return numbers;
}
