// The objects that stand for machines and families in a model.
import { quote } from '../../shared/errors.js';
import type { Role } from './api.js';
import { codeOf, nameOf, typeOf } from './arguments.js';
import type { Design, Kind, Member } from './design.js';
import { given } from './likeness/copies.js';
import { unwatched } from './purity/unwatched.js';
import { refuse, type Site } from './site.js';

/** Makes a method that may be called only from the body of the model, and is told from which line. */
export type Declaration = (body: (site: Site, ...args: unknown[]) => unknown) => unknown;

type Declared = { site: Site; name: unknown; size?: number; initial: unknown };

/** Adds a machine or, with a size, a family. Gives the object by which the model knows it. */
export function addKind(design: Design, declaration: Declaration, declared: Declared): object {
  const { site, size, initial } = declared;
  const name = nameOf('a machine', declared.name);
  const kind: Kind = { name, site, members: [], handlers: new Map(), actions: new Map(), ranges: [] };
  if (initial === undefined) refuse(`${name} needs a first state; for a machine that remembers nothing, give {}`);
  const isFamily = size !== undefined;
  kind.members = Array.from({ length: size ?? 1 }, (_, id): Member => {
    const state = isFamily && typeof initial === 'function' ? (initial as (id: number) => unknown)(id) : initial;
    const first = given(state, 'state');
    return { name: isFamily ? `${name}${id}` : name, id, kind, initial: first.copy, declared: first };
  });
  const namesOf = (some: Kind): string[] => [some, ...some.members].map((named) => named.name);
  const taken = new Set(design.kinds.flatMap(namesOf));
  for (const other of namesOf(kind)) if (taken.has(other)) refuse(`there is already a machine ${quote(other)}`);
  design.kinds.push(kind);

  const handle = Object.freeze({ ...role(kind, declaration), ...(isFamily ? addresses(design, kind) : { id: 0 }) });
  design.subjects.set(unwatched(handle), { name, members: kind.members, isFamily, whole: kind });
  return handle;
}

function addresses({ subjects }: Design, kind: Kind): object {
  const members = kind.members.map((member) => {
    const address = Object.freeze({ name: member.name, id: member.id });
    subjects.set(unwatched(address), { name: member.name, members: [member], isFamily: false });
    return address;
  });
  const at = (id: number): object =>
    (Number.isInteger(id) && members[id]) ||
    refuse(`${kind.name} has ${members.length} members, numbered from 0, and none is ${typeOf(id)}`);
  return { members: Object.freeze(members), at };
}

function role(kind: Kind, declaration: Declaration): Record<keyof Role<unknown, unknown>, unknown> {
  const { name, handlers, actions, ranges } = kind;
  function once(what: string, earlier: { site: Site } | undefined): void {
    if (earlier) refuse(`${name} already has ${what}, on line ${earlier.site.line}`);
  }
  return {
    name,
    on: declaration((site, named, handler) => {
      const message = nameOf('a message', named);
      once(`a handler for ${message}`, handlers.get(message));
      handlers.set(message, codeOf(`on ${message}`, site, handler));
    }),
    action: declaration((site, named, handler) => {
      const action = nameOf('an action', named);
      once(`an action ${action}`, actions.get(action));
      actions.set(action, codeOf(action, site, handler));
    }),
    final: declaration((site, test = () => true) => {
      once('its final states', kind.final);
      kind.final = codeOf('final', site, test);
    }),
    range: declaration((site, named, least, most) => {
      const field = nameOf('a field', named);
      once(
        `a range for ${field}`,
        ranges.find((range) => range.field === field),
      );
      if (!isWhole(least) || !isWhole(most) || least > most)
        refuse(`a range needs two whole numbers, the least first, not ${typeOf(least)} and ${typeOf(most)}`);
      ranges.push({ field, least, most, claim: `${name}.${field}-in-range`, site });
    }),
  };
}

const isWhole = (value: unknown): value is number => Number.isSafeInteger(value);
