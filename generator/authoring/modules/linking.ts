// Gives an import or a `require` its value, and refuses a name that a module lacks or cannot give yet.
import { quote } from '../../../shared/errors.js';
import { refuse } from '../site.js';
import { hasAllNames, isSettled, type Module, type Namespace } from './module.js';
import { interopOf, namespaceOf, ownersOf } from './namespace.js';
import type { Request } from './requests.js';

export function requiredValue(module: Module, specifier: string): unknown {
  if (!module.isEsModule) return module.own.exports;
  const namespace = viewOf(module, specifier, []);
  return Object.hasOwn(namespaceOf(module), 'module.exports') ? namespace['module.exports'] : namespace;
}

/** In TypeScript, a missing name that is only passed on may be that of a type. */
export function importedBy(importer: Module, request: Request, module: Module, isTypeScript: boolean): Namespace {
  const { specifier, names, isStar } = request;
  if (isStar) importer.stars.push(module);
  const isInterop = !importer.isEsModule && !module.isEsModule;
  const namespace = isInterop ? interopOf(module.own.exports) : namespaceOf(module);
  const missing = hasAllNames(module) ? names.filter(({ name }) => !(name in namespace)) : [];
  for (const { name, passedAs } of missing) {
    if (!passedAs || !isTypeScript) refuseMissing(module, specifier, name);
    for (const exported of passedAs) importer.hollow.add(exported);
  }
  if (isInterop) return namespace;
  const asked = names.filter((one) => !missing.includes(one)).map(({ name }) => name);
  return viewOf(module, specifier, asked);
}

function refuseMissing(module: Module, specifier: string, name: string): never {
  if (ownersOf(module, name).length > 1) refuse(`${quote(specifier)} gets ${name} from more than one export *`);
  return refuse(`${quote(specifier)} has no export named ${name}`);
}

/**
 * In a circle of imports, Node refuses to read what has no value yet, where Babel's code would give `undefined`. A name
 * that the module lacks is `undefined` under Node too, unless it is `asked` for in the import.
 */
function viewOf(module: Module, specifier: string, asked: string[]): Namespace {
  if (isSettled(module)) return namespaceOf(module);
  const tooEarly = (what: string): never =>
    refuse(`${what} has no value yet, since ${quote(specifier)} imports this file in turn`);
  const withAllNames = (): Namespace => (hasAllNames(module) ? namespaceOf(module) : tooEarly('the list of exports'));

  function get(_: Namespace, name: string | symbol): unknown {
    if (typeof name === 'symbol') return undefined;
    const namespace = namespaceOf(module);
    if (namespace[name] !== undefined) return namespace[name];
    const owners = ownersOf(module, name);
    if (owners.some(({ finished }) => !finished)) tooEarly(name);
    if (name in namespace) return undefined;
    if (!hasAllNames(module)) tooEarly(name);
    return asked.includes(name) ? refuseMissing(module, specifier, name) : undefined;
  }

  return new Proxy(Object.create(null) as Namespace, {
    get,
    has: (_, name) => name in withAllNames(),
    ownKeys: () => Reflect.ownKeys(withAllNames()),
    getOwnPropertyDescriptor: (_, name) => Reflect.getOwnPropertyDescriptor(withAllNames(), name),
  });
}
