// Alters one value of any JSON document. The values of one role, such as all landings, are chosen as often as those of another.
import type { Random } from '../../../support/random.ts';

type Holder = Record<string, unknown>;

interface Spot {
  holder: Holder;
  key: string;
}

const ODD_NAMES = ['ghost', 'end', '', 'constructor', '__proto__', 'machine ghost', 'channel ghost', '0'];
const FIXED = ['format', 'description', '$schema'];

/** The roles of arrays whose positions differ in meaning, and of objects whose keys are names. */
const TUPLE = /\/(nodes|table|blocked|rows)\/\*$|\/rows\/\*\/1\/\*$|\/words\/\*\/\*\/\*$/;
const BY_NAME =
  /\/(start|head|weights|states|at|bound|channels)$|\/(nodes\/\*\/2|weights\/\*|words\/\*|words\/\*\/\*\/\*\/1)$/;

const NESTED = /.\//;
/** Steps, pieces, weights, links and words: small parts of a file on which many conditions bear. */
const DELICATE = /\/(steps\/\*|rows\/\*\/1\/\*\/|weights\/\*\/|blocked\/|words\/\*\/\*\/)/;

function spotsByRole(document: object): Map<string, Spot[]> {
  const roles = new Map<string, Spot[]>();
  const visit = (value: unknown, role: string): void => {
    if (typeof value !== 'object' || value === null) return;
    const alike = Array.isArray(value) ? !TUPLE.test(role) : BY_NAME.test(role);
    for (const [key, child] of Object.entries(value)) {
      if (FIXED.includes(key)) continue;
      const childRole = `${role}/${alike ? '*' : key}`;
      if (!roles.has(childRole)) roles.set(childRole, []);
      roles.get(childRole)!.push({ holder: value as Holder, key });
      visit(child, childRole);
    }
  };
  visit(document, '');
  return roles;
}

function put(holder: Holder, key: string, value: unknown): void {
  // An assignment to `__proto__` would make no key.
  Object.defineProperty(holder, key, {
    value: structuredClone(value),
    enumerable: true,
    writable: true,
    configurable: true,
  });
}

function remove({ holder, key }: Spot): void {
  if (Array.isArray(holder)) holder.splice(Number(key), 1);
  else delete holder[key];
}

function nearby(random: Random, value: unknown, names: string[]): unknown {
  if (typeof value === 'boolean') return !value;
  if (typeof value === 'number') return value + random.pick([-2, -1, -1, 1, 1, 2, 7]);
  if (Array.isArray(value)) return random.chance(70) ? value.toReversed() : [];
  if (typeof value === 'string' || value === null) return random.pick([...ODD_NAMES, null, ...names.slice(0, 20)]);
  return {};
}

/** `names` are likely replacements for a string or a key. */
export function scramble(random: Random, document: object, names: string[]): void {
  const roles = [...spotsByRole(document)];
  // Most changes near the top only fail the schema.
  const focus = random.pick([NESTED, NESTED, DELICATE]);
  const deep = [focus, NESTED]
    .map((wanted) => roles.filter(([role]) => wanted.test(role)))
    .find((found) => found.length > 0);
  const [role, spots] = random.pick(deep && random.chance(97) ? deep : roles);
  const spot = random.pick(spots);
  const { holder, key } = spot;
  const donor = random.pick(spots);
  const [value, other] = [holder[key], donor.holder[donor.key]];
  const changes = [() => put(holder, key, nearby(random, value, names))];
  if (JSON.stringify(value) !== JSON.stringify(other)) {
    const copy = (): void => put(holder, key, other);
    const swap = (): void => {
      copy();
      put(donor.holder, donor.key, value);
    };
    changes.push(copy, copy, swap);
  }
  if (role.endsWith('*') || random.chance(30)) changes.push(() => remove(spot));
  if (role.endsWith('*')) {
    const added = Array.isArray(holder)
      ? String(holder.length)
      : random.pick([donor.key, random.pick(names), random.pick(ODD_NAMES)]);
    changes.push(() => put(holder, added, other));
  }
  random.pick(changes)();
}
