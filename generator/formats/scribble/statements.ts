// The body of a protocol.
import { quote, unknownName } from '../../../shared/errors.js';
import type { Token } from '../lexer.js';
import { acceptData, skipAnnotation, skipExpression } from './data.js';
import { readList, readMessage, readPayloadType, readQualified } from './messages.js';
import { type Block, type Call, type Message, type Scope, sortOf, type Statement } from './syntax.js';
import { refuseFeature } from './unsupported.js';

const A_STATEMENT = 'a message, "choice", "rec", "continue", "do" or "}"';

export class BodyReader {
  readonly calls: Call[] = [];
  /** The names of the enclosing `rec` blocks. */
  private readonly loops: string[] = [];
  private depth = 0;

  constructor(
    private readonly scope: Scope,
    private readonly maxDepth: number,
  ) {}

  block(): Block {
    const { lexer } = this.scope;
    const open = lexer.token;
    lexer.expect('{');
    if (++this.depth > this.maxDepth)
      lexer.fail(`nested deeper than the limit of ${this.maxDepth} levels (--max-depth)`, open, 'depth');
    const statements: Statement[] = [];
    while (!lexer.accept('}')) {
      if (lexer.is('')) lexer.fail('this "{" is never closed', open);
      for (const statement of this.statement()) statements.push(statement);
      skipAnnotation(this.scope);
    }
    this.depth--;
    // A copy has no spare room, which would be most of the memory of a short block.
    return { offset: open.offset, statements: statements.slice() };
  }

  /** The dialects reserve different words, so any word is a label where a label can stand. */
  private statement(): Statement[] {
    const { lexer } = this.scope;
    if (lexer.is('(')) return this.transfers(undefined);
    if (!lexer.token.isWord) refuseFeature(lexer, 'statement');
    const first = lexer.word(A_STATEMENT);
    if (lexer.is('(') || lexer.is('from')) return this.transfers(first);
    if (first.text === 'choice') return [this.choice(first)];
    if (first.text === 'rec') return [this.rec(first)];
    if (first.text === 'continue') return [this.continue(first)];
    if (first.text === 'do') return [this.call(first)];
    refuseFeature(lexer, 'statement', first);
    refuseFeature(lexer, 'message');
    if (lexer.is('.')) return this.transfers(first);
    return lexer.fail(`expected ${A_STATEMENT}, found ${quote(first.text)} with no "(" or "from" after it`, first);
  }

  /** A message to several roles is one to each, in the order given. */
  private transfers(first: Token | undefined): Statement[] {
    const { lexer, header, module } = this.scope;
    const message = readMessage(this.scope, first);
    if (!message.payload && sortOf(message.label, header, module) === 'type')
      lexer.fail(`${quote(message.label)} is a type, not a message`, message);
    refuseFeature(lexer, 'message');
    lexer.expect('from');
    const from = this.role();
    lexer.expect('to');
    const receivers = this.distinctRoles(';');
    if (receivers.includes(from)) lexer.fail(`${quote(from)} cannot send a message to itself`, message);
    return receivers.map((to) => ({ kind: 'message', offset: message.offset, message, from, to }));
  }

  private choice({ offset }: Token): Statement {
    const { lexer } = this.scope;
    lexer.expect('at');
    const at = this.role();
    const branches = [this.block()];
    while (lexer.accept('or')) branches.push(this.block());
    return { kind: 'choice', offset, at, branches: branches.slice() };
  }

  private rec({ offset }: Token): Statement {
    const { lexer } = this.scope;
    const name = lexer.word('a name for the loop').text;
    if (acceptData(this.scope, '[')) readList(lexer, ']', () => this.skipVariable());
    skipAnnotation(this.scope);
    this.loops.push(name);
    const body = this.block();
    this.loops.pop();
    return { kind: 'rec', offset, name, body };
  }

  /** `count<A, B>: int = 0` is a variable of a loop, with the roles that know it and its first value. */
  private skipVariable(): void {
    const { lexer } = this.scope;
    lexer.word('the name of a variable');
    lexer.expect('<');
    readList(lexer, '>', () => this.role());
    lexer.expect(':');
    const bracketed = lexer.accept('(');
    readPayloadType(this.scope);
    if (bracketed) lexer.expect(')');
    lexer.expect('=');
    skipExpression(lexer);
  }

  private continue({ offset }: Token): Statement {
    const { lexer } = this.scope;
    const name = lexer.word('the name of a loop');
    if (acceptData(this.scope, '[')) readList(lexer, ']', () => skipExpression(lexer));
    if (!this.loops.includes(name.text)) lexer.fail(`this "continue" is in no "rec" named ${quote(name.text)}`, name);
    lexer.expect(';');
    return { kind: 'continue', offset, name: name.text };
  }

  private call({ offset }: Token): Statement {
    const { lexer, module } = this.scope;
    const name = readQualified(lexer, lexer.word('the name of a protocol'), module.name);
    const readArgument = (): Message => readMessage(this.scope, lexer.token.isWord ? lexer.next() : undefined);
    const args = lexer.accept('<') ? readList(lexer, '>', readArgument) : [];
    refuseFeature(lexer, 'call');
    lexer.expect('(');
    const call: Call = { kind: 'do', offset, name, args, roles: this.distinctRoles(')') };
    refuseFeature(lexer, 'call');
    lexer.expect(';');
    this.calls.push(call);
    return call;
  }

  private distinctRoles(close: string): string[] {
    const { lexer } = this.scope;
    const roles = new Set<string>();
    do {
      const { token } = lexer;
      if (roles.has(token.text)) lexer.fail(`role ${quote(token.text)} is given twice`);
      roles.add(this.role());
    } while (lexer.accept(','));
    lexer.expect(close);
    return [...roles];
  }

  private role(): string {
    const { lexer, header } = this.scope;
    const role = lexer.word('a role');
    if (header.roles.has(role.text)) {
      refuseFeature(lexer, 'role');
      return role.text;
    }
    refuseFeature(lexer, 'role', role);
    return lexer.fail(unknownName('role', role.text, header.roles), role);
  }
}
