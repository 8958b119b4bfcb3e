// Which of a file's protocols is meant.
import { fail, quote, resembling, show } from '../../../shared/errors.js';
import type { Lexer } from '../lexer.js';
import type { Declaration, Module } from './syntax.js';

const MOST_LISTED = 12;

/** The one that is named or, by default, the first that is not `aux` and calls all others that are not. */
export function selectProtocol(lexer: Lexer, module: Module, name: string | undefined): Declaration {
  const all = [...module.protocols.values()];
  if (all.length === 0) lexer.fail('the file holds no global protocol');
  if (name !== undefined) return named(module, name);

  const mains = all.filter(({ aux }) => !aux);
  if (mains.length === 0) fail('', `every protocol here is "aux"; pick one with --protocol: ${listed(all)}`);
  const root = rootOf(mains, module);
  if (!root) fail('', `the file has ${mains.length} protocols; pick one with --protocol: ${listed(mains)}`);
  const others = mains.filter((other) => other !== root);
  if (others.length > 0)
    lexer.warn(`reading ${show(root.name)}; --protocol examines what it calls on its own: ${listed(others)}`, root);
  return root;
}

function named({ name: module, protocols }: Module, name: string): Declaration {
  const found = protocols.get(name.startsWith(`${module}.`) ? name.slice(module.length + 1) : name);
  if (found) return found;
  const near = resembling(name, protocols.keys());
  const help = near ? `did you mean ${quote(near)}?` : `the file has ${listed([...protocols.values()])}`;
  return fail('', `unknown protocol ${quote(name)} (--protocol); ${help}`);
}

/** If any protocol reaches all the others, then the last one that no earlier one reaches does. */
function rootOf(mains: Declaration[], module: Module): Declaration | undefined {
  const seen = new Set<Declaration>();
  let candidate = mains[0];
  for (const main of mains) {
    if (!seen.has(main)) candidate = main;
    calledBy(main, module, seen);
  }
  const reached = calledBy(candidate, module);
  return mains.every((main) => reached.has(main)) ? candidate : undefined;
}

/** Adds to `reached` a protocol and all that it calls, directly or not. */
export function calledBy(start: Declaration, module: Module, reached = new Set<Declaration>()): Set<Declaration> {
  const queue = [start];
  for (const protocol of queue) {
    if (reached.has(protocol)) continue;
    reached.add(protocol);
    for (const { name } of protocol.calls) queue.push(module.protocols.get(name)!);
  }
  return reached;
}

function listed(protocols: Declaration[]): string {
  const names = protocols.slice(0, MOST_LISTED).map(({ name }) => show(name));
  return names.join(', ') + (protocols.length > MOST_LISTED ? ', ...' : '');
}
