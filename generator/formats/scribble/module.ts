// The declarations of a file. Every protocol in it is checked, whichever is then projected.
import { quote, unknownName } from '../../../shared/errors.js';
import type { Lexer } from '../lexer.js';
import { skipAnnotation } from './data.js';
import { readList, readQualified } from './messages.js';
import { BodyReader } from './statements.js';
import { type Call, type Declaration, type Header, type Module, type Scope, type Sort, sortOf } from './syntax.js';
import { refuseFeature } from './unsupported.js';

const QUOTED = /"[^"\n]*"/y;

/** Two of them and a mark are the name of a channel. */
const LONGEST_ROLE = 499;

export function readModule(lexer: Lexer, maxDepth: number): Module {
  const module: Module = { name: '', sorts: new Map(), protocols: new Map() };
  if (lexer.accept('module') || lexer.accept('package')) {
    module.name = readQualified(lexer, lexer.word('the name of the module'), '');
    lexer.expect(';');
  }
  while (!lexer.is('')) {
    const sort = acceptSort(lexer);
    if (sort) readExternal(lexer, sort, module);
    else readProtocol(lexer, module, maxDepth);
  }
  for (const caller of module.protocols.values()) {
    for (const call of caller.calls) checkCall(lexer, call, caller, module);
  }
  return module;
}

function acceptSort(lexer: Lexer): Sort | undefined {
  if (lexer.accept('sig')) return 'sig';
  return lexer.accept('type') || lexer.accept('data') ? 'type' : undefined;
}

/** `<java> "a.B" from "b.jar" as B;` tells a code generator where a type is. Only the name matters here. */
function readExternal(lexer: Lexer, sort: Sort, { sorts }: Module): void {
  lexer.expect('<');
  lexer.word('the name of a language');
  lexer.expect('>');
  lexer.word('a name in straight double quotes', QUOTED);
  if (lexer.accept('from')) lexer.word('a source in straight double quotes', QUOTED);
  lexer.expect('as');
  const name = lexer.word('a name');
  if (sorts.has(name.text)) lexer.fail(`${quote(name.text)} is declared twice`, name);
  sorts.set(name.text, sort);
  lexer.expect(';');
}

function readProtocol(lexer: Lexer, module: Module, maxDepth: number): void {
  const header = readHeader(lexer);
  if (module.protocols.has(header.name)) lexer.fail(`duplicate protocol ${quote(header.name)}`, header);
  const scope: Scope = { lexer, module, header, ignored: {} };
  skipAnnotation(scope);
  refuseFeature(lexer, 'declaration');
  const reader = new BodyReader(scope, maxDepth);
  module.protocols.set(header.name, { ...header, body: reader.block(), calls: reader.calls, ignored: scope.ignored });
}

function readHeader(lexer: Lexer): Header {
  const aux = lexer.accept('aux');
  refuseFeature(lexer, 'declaration');
  // nuScr needs only one of the two words.
  const words = [lexer.accept('global'), lexer.accept('protocol')];
  if (!words.includes(true)) lexer.expected('"global protocol"');
  const { text: name, offset } = lexer.word('the name of the protocol');
  const header: Header = { name, offset, aux, parameters: new Map(), roles: new Set() };
  if (lexer.accept('<')) readList(lexer, '>', () => readParameter(lexer, header));
  lexer.expect('(');
  readList(lexer, ')', () => readRole(lexer, header));
  return header;
}

function readParameter(lexer: Lexer, { parameters }: Header): void {
  const sort = acceptSort(lexer) ?? lexer.expected('"sig" or "type"');
  const name = lexer.word('the name of a parameter');
  if (parameters.has(name.text)) lexer.fail(`duplicate parameter ${quote(name.text)}`, name);
  parameters.set(name.text, sort);
}

function readRole(lexer: Lexer, { roles }: Header): void {
  refuseFeature(lexer, 'role');
  lexer.expect('role');
  const role = lexer.word('the name of a role');
  if (roles.has(role.text)) lexer.fail(`duplicate role ${quote(role.text)}`, role);
  if (role.text.length > LONGEST_ROLE) lexer.fail(`a role's name can have at most ${LONGEST_ROLE} characters`, role);
  roles.add(role.text);
  refuseFeature(lexer, 'role');
}

function checkCall(lexer: Lexer, call: Call, caller: Declaration, module: Module): void {
  const callee = module.protocols.get(call.name);
  if (!callee) return lexer.fail(unknownName('protocol', call.name, module.protocols.keys()), call);
  for (const [what, wanted, given] of [
    ['role', callee.roles.size, call.roles.length],
    ['argument', callee.parameters.size, call.args.length],
  ] as const) {
    if (wanted !== given)
      lexer.fail(`${quote(call.name)} takes ${wanted} ${what}${wanted === 1 ? '' : 's'}, not ${given}`, call);
  }
  for (const [at, [parameter, sort]] of [...callee.parameters].entries()) {
    const argument = call.args[at];
    const given = argument.payload ? 'sig' : (sortOf(argument.label, caller, module) ?? sort);
    if (given !== sort)
      lexer.fail(`parameter ${quote(parameter)} takes ${sort === 'sig' ? 'a message' : 'a type'}`, argument);
  }
}
