// Replaces each `do` by the protocol that it calls. A call that is already under way, with the same roles and arguments
// in the same order, becomes a jump back to its start.
import { quote } from '../../../shared/errors.js';
import { type Branch, bulkOf, type Interaction, type Jump, type Loop } from './interactions.js';
import type { Source } from './source.js';
import type { Block, Call, Declaration, Message, Module, Statement } from './syntax.js';

const LONGEST_MESSAGE = 1000;

/** What the names stand for in one call of a protocol. */
interface Frame {
  roles: Map<string, string>;
  args: Map<string, Message>;
  loops: Map<string, Loop>;
}

/** `depth` counts the enclosing blocks. Nothing follows this place in those of depth `lastFrom` or more. */
type Position = { frame: Frame; depth: number; lastFrom: number };

export function expand(main: Declaration, module: Module, source: Source, maxDepth: number): Interaction[] {
  const { lexer } = source;
  const underWay = new Map<string, Loop>();
  // Names may be long, so the key of a call has their numbers.
  const numbers = new Map<string, number>();
  const numberOf = (name: string): number => numbers.get(name) ?? numbers.set(name, numbers.size).size - 1;

  // What remains to be done, last first. With recursion, a chain of calls could fill the stack before `maxDepth`.
  const tasks: (() => unknown)[] = [];

  function addBlock({ offset, statements }: Block, outer: Position, out: Interaction[]): void {
    const depth = outer.depth + 1;
    if (depth > maxDepth)
      lexer.fail(
        `calls and blocks nest deeper than the limit of ${maxDepth} levels (--max-depth)`,
        { offset },
        'depth',
      );
    source.spend('statements', 1 + statements.length);
    for (const [fromLast, statement] of statements.toReversed().entries()) {
      const position = { frame: outer.frame, depth, lastFrom: fromLast === 0 ? outer.lastFrom : depth };
      tasks.push(() => addStatement(statement, position, out));
    }
  }

  function addStatement(statement: Statement, position: Position, out: Interaction[]): void {
    const { offset } = statement;
    const { roles, args, loops } = position.frame;
    switch (statement.kind) {
      case 'message': {
        const [from, to] = [roles.get(statement.from)!, roles.get(statement.to)!];
        const message = substitute(statement.message, args);
        const declared = !message.payload && module.sorts.has(message.label);
        const name = nameOf(message);
        source.spend('statements', bulkOf({ from, to, name }));
        out.push({ kind: 'message', offset, from, to, label: message.label, name, declared });
        break;
      }
      case 'choice': {
        // With one branch there is nothing to choose, and nuScr reads only the branch.
        if (statement.branches.length === 1 && source.dialect === 'nuScr') {
          addBlock(statement.branches[0], position, out);
          break;
        }
        const branches = statement.branches.map(({ offset }): Branch => ({ offset, body: [] }));
        out.push({ kind: 'choice', offset, at: roles.get(statement.at)!, branches });
        for (let at = branches.length - 1; at >= 0; at--) addBlock(statement.branches[at], position, branches[at].body);
        break;
      }
      case 'rec': {
        const shadowed = loops.get(statement.name);
        if (shadowed) tasks.push(() => loops.set(shadowed.name, shadowed));
        loops.set(statement.name, addLoop(statement.name, statement.body, position, out));
        break;
      }
      case 'continue':
        out.push(jump(loops.get(statement.name)!, offset));
        break;
      case 'do':
        addCall(statement, position, out);
    }
  }

  /** A block that nothing goes back to leaves only its content. */
  function addLoop(name: string, block: Block, position: Position, out: Interaction[]): Loop {
    const loop = { name, depth: position.depth, repeats: false };
    const start = out.length;
    tasks.push(() => loop.repeats && out.push({ kind: 'loop', offset: block.offset, loop, body: out.splice(start) }));
    addBlock(block, position, out);
    return loop;
  }

  function addCall(call: Call, position: Position, out: Interaction[]): void {
    source.spend('statements', call.roles.length + call.args.length);
    const roles = call.roles.map((role) => position.frame.roles.get(role)!);
    const args = call.args.map((argument) => substitute(argument, position.frame.args));
    const key = [call.name, ...roles, ...args.map(nameOf)].map(numberOf).join();
    const earlier = underWay.get(key);
    if (earlier) {
      if (earlier.depth < position.lastFrom)
        lexer.fail(`this recursive call of ${quote(call.name)} must come last: only tail recursion is allowed`, call);
      out.push(jump(earlier, call.offset));
    } else {
      const callee = module.protocols.get(call.name)!;
      tasks.push(() => underWay.delete(key));
      underWay.set(key, addLoop(call.name, callee.body, { ...position, frame: frameOf(callee, roles, args) }, out));
    }
  }

  function substitute(message: Message, args: Frame['args']): Message {
    if (!message.payload) return args.get(message.label) ?? message;
    source.spend('statements', message.payload.length);
    return { ...message, payload: message.payload.map((type) => args.get(type)?.label ?? type) };
  }

  /** `ok()` is `ok`, as in nuScr, unless that is the name of a `sig`. */
  function nameOf(message: Message): string {
    const { label, payload } = message;
    const isBare = !payload || (payload.length === 0 && label !== '' && !module.sorts.has(label));
    const name = isBare ? label : `${label}(${payload.join(',')})`;
    if (name.length > LONGEST_MESSAGE)
      lexer.fail(`a message can have at most ${LONGEST_MESSAGE} characters, with its payload`, message);
    return name;
  }

  // The protocol is entered as if by a call in which its roles and parameters stand for themselves.
  const { name, offset } = main;
  const roles = [...main.roles];
  const args = Array.from(main.parameters.keys(), (label) => ({ offset, label }));
  const out: Interaction[] = [];
  addCall({ kind: 'do', offset, name, roles, args }, { frame: frameOf(main, roles, args), depth: 0, lastFrom: 0 }, out);
  while (tasks.length > 0) tasks.pop()!();
  return out;
}

function frameOf(protocol: Declaration, roles: string[], args: Message[]): Frame {
  return {
    roles: new Map(Array.from(protocol.roles, (role, at) => [role, roles[at]])),
    args: new Map(Array.from(protocol.parameters.keys(), (parameter, at) => [parameter, args[at]])),
    loops: new Map(),
  };
}

function jump(loop: Loop, offset: number): Jump {
  loop.repeats = true;
  return { kind: 'continue', offset, loop };
}
