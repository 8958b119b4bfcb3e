// KMC's two formats: machines, and session types. Each ordered pair of machines has a channel, named `from>to`.
import type { Move } from '../../../shared/documents.js';
import { quote, unknownName } from '../../../shared/errors.js';
import { numbered } from '../../model/system.js';
import { documentOf, type Reading, MachineDraft } from '../draft.js';
import { Lexer, type Syntax, type Token } from '../lexer.js';

export const KMC_SYNTAX: Syntax = {
  word: /[\w'\u00a1-\u1fff\u2070-\u2fff\u3001-\ufefe\uff00-\uffff]+/y,
  lineComment: '--',
};

/** Reads actions, and works out the channels once every machine is known. */
class Actions {
  readonly offsets = new Map<Move, number>();
  private readonly uses: { self: string; peer: Token; sends: boolean }[] = [];

  constructor(private readonly lexer: Lexer) {}

  /** Reads `! message` or `? message`, with its sort. */
  read(self: string, peer: Token): Omit<Move, 'to'> {
    const { lexer } = this;
    const sends = lexer.accept('!');
    if (!sends && !lexer.accept('?')) lexer.expected('"!" or "?"');
    let message = lexer.word('a message').text;
    if (lexer.accept('<')) {
      message += `<${lexer.is('>') ? '' : lexer.word('a sort').text}>`;
      lexer.expect('>');
    }
    this.uses.push({ self, peer, sends });
    return sends ? { send: message, on: `${self}>${peer.text}` } : { receive: message, on: `${peer.text}>${self}` };
  }

  finish(machines: MachineDraft[]): Reading {
    const numbers = numbered(machines.map(({ name }) => name));
    const order = new Map<string, number>();
    for (const { self, peer, sends } of this.uses) {
      if (!numbers.has(peer.text)) this.lexer.fail(unknownName('machine', peer.text, numbers.keys()), peer);
      const [from, to] = sends ? [self, peer.text] : [peer.text, self];
      order.set(`${from}>${to}`, numbers.get(from)! * machines.length + numbers.get(to)!);
    }
    const channels = [...order].sort((a, b) => a[1] - b[1]).map(([name]) => ({ name }));
    return { document: documentOf(channels, machines), offsets: this.offsets };
  }
}

export function importMachines(text: string): Reading {
  const lexer = new Lexer(text, KMC_SYNTAX);
  const actions = new Actions(lexer);
  const machines: MachineDraft[] = [];
  do {
    const machine = new MachineDraft(String(machines.length), actions.offsets);
    lexer.expect('.', 'outputs');
    // KMC allows a name here, but moves refer to machines by number.
    if (lexer.token.isWord) lexer.next();
    lexer.expect('.', 'state', 'graph');
    while (!lexer.is('.')) {
      const from = lexer.word('a state or ".marking"');
      const action = actions.read(machine.name, lexer.integer('the number of a machine'));
      machine.add(from.text, { ...action, to: lexer.word('a state').text }, from.offset);
    }
    lexer.expect('.', 'marking');
    const initial = lexer.word('the initial state');
    if (machine.states.size > 0 && !machine.states.has(initial.text)) {
      lexer.fail(unknownName('state', initial.text, machine.states.keys()), initial);
    }
    machine.initial = [initial.text];
    lexer.expect('.', 'end');
    machines.push(machine);
  } while (!lexer.is(''));
  return actions.finish(machines);
}

/** A point in a session type: the actions that it offers itself, and the points whose actions it offers too. */
interface Point {
  actions: { action: Omit<Move, 'to'>; then: Point; offset: number }[];
  also: Point[];
  /** Whether a variable stands for it. */
  binds: boolean;
}

export function importSessionTypes(text: string, maxDepth: number): Reading {
  const lexer = new Lexer(text, KMC_SYNTAX);
  const actions = new Actions(lexer);
  const machines = new Map<string, MachineDraft>();
  let points: Point[] = [];
  const fresh = (): Point => points[points.push({ actions: [], also: [], binds: false }) - 1];

  // A sequence is read in a loop, so that only braces use the stack.
  function readType(self: string, variables: Map<string, Point>, depth: number): Point {
    if (depth > maxDepth) lexer.fail(`nested deeper than the limit of ${maxDepth} (--max-depth)`);
    const first = fresh();
    const shadowed: [string, Point | undefined][] = [];
    for (let point = first; ;) {
      if (lexer.accept('{')) {
        do point.also.push(readType(self, variables, depth + 1));
        while (lexer.accept(','));
        if (!lexer.accept('}')) lexer.expected('"," or "}"');
        break;
      }
      const word = lexer.word('an action, "{", "rec", a variable or "end"');
      if (lexer.is('!') || lexer.is('?')) {
        const then = fresh();
        point.actions.push({ action: actions.read(self, word), then, offset: word.offset });
        lexer.expect(';');
        point = then;
      } else if (word.text === 'rec') {
        const { text: variable } = lexer.word('a variable');
        lexer.expect('.');
        shadowed.push([variable, variables.get(variable)]);
        variables.set(variable, point);
        point.binds = true;
      } else {
        if (word.text === 'end') break;
        const bound = variables.get(word.text);
        if (bound === point) lexer.fail(`${quote(word.text)} recurs before any action`, word);
        point.also.push(bound ?? lexer.fail(unknownName('variable', word.text, ['end', ...variables.keys()]), word));
        break;
      }
    }
    for (const [variable, outer] of shadowed.reverse()) {
      if (outer) variables.set(variable, outer);
      else variables.delete(variable);
    }
    return first;
  }

  do {
    const name = lexer.word('the name of a machine');
    if (machines.has(name.text)) lexer.fail(`duplicate machine ${quote(name.text)}`, name);
    lexer.expect(':');
    const machine = new MachineDraft(name.text, actions.offsets);
    points = [];
    const start = readType(name.text, new Map(), 0);
    shareEqual(points);
    unfold(start, machine, lexer);
    machines.set(name.text, machine);
  } while (!lexer.is(''));
  return actions.finish([...machines.values()]);
}

/** Makes continuations that are written alike one point. `points` has each point before those written inside it. */
function shareEqual(points: Point[]): void {
  const numbers = new Map(points.map((point, number) => [point, number]));
  const byText = new Map<string, number>();
  const shared = (point: Point): Point => points[numbers.get(point)!];
  for (const point of points.toReversed()) {
    for (const offer of point.actions) offer.then = shared(offer.then);
    point.also = point.also.map(shared);
    const actions = point.actions.map(({ action, then }) => [action, numbers.get(then)]);
    const text = JSON.stringify([actions, point.also.map((other) => numbers.get(other))]);
    if (point.binds) continue;
    if (byText.has(text)) numbers.set(point, byText.get(text)!);
    else byText.set(text, numbers.get(point)!);
  }
}

/** Makes a state of each point that an action leads to. All points without actions are the one state `end`. */
function unfold(start: Point, machine: MachineDraft, lexer: Lexer): void {
  const offers = new Map<Point, Point['actions']>();
  const names = new Map<Point, string>();
  let budget = 16 * lexer.text.length;

  function nameOf(point: Point): string {
    const passed = new Set<Point>();
    while (point.actions.length === 0 && point.also.length === 1 && !passed.has(point)) {
      passed.add(point);
      point = point.also[0];
    }
    if (!names.has(point)) {
      const included = new Set([point]);
      for (const other of included) for (const more of other.also) included.add(more);
      const offered = [...included].flatMap((other) => other.actions);
      budget -= included.size + offered.length;
      if (budget < 0) lexer.fail(`the type of ${quote(machine.name)} unfolds to too many moves`);
      names.set(point, offered.length === 0 ? 'end' : `s${offers.size}`);
      if (offered.length > 0) offers.set(point, offered);
    }
    return names.get(point)!;
  }

  machine.initial = [nameOf(start)];
  for (const [point, offered] of offers) {
    for (const { action, then, offset } of offered)
      machine.add(names.get(point)!, { ...action, to: nameOf(then) }, offset);
  }
}
