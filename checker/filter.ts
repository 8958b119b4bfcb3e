import { LAST_POSITION } from '../shared/certificate.js';
import type { Expression } from '../shared/expression.js';
import type { Context, Head } from './context.js';

/**
 * What happens to one channel. `test` lets only some heads pass, `take` removes one of them, and `append` adds a
 * message at the tail. A test with an `expression` lets only its words pass.
 */
export type Action = { kind: 'test' | 'take' | 'append'; channel: string; heads: Head[]; expression?: Expression };

type Kind = Action['kind'] | 'fork' | 'done';

/** A state of the transducer that actions compile to. `seen` is the memo of `escape`. */
export type Filter = { id: number; kind: Kind; position: number; heads: Head[]; next: Filter[]; seen: Set<number> };

/** Compiles actions. Those on the same channel apply in the order given. */
export type Compiler = (actions: Action[]) => Filter;

export function compilerFor(context: Context): Compiler {
  let count = 0;
  function create(kind: Kind, position: number, heads: Head[], next: Filter[]): Filter {
    context.spend(64);
    return { id: count++, kind, position, heads, next, seen: new Set() };
  }

  // Equal filters are one object, so that all entries share one memo.
  const interned = new Map<string, Filter>();
  function intern(kind: Kind, position: number, heads: Head[], next: Filter): Filter {
    const key = `${kind} ${position} ${next.id} ${JSON.stringify(heads)}`;
    context.spend(key.length);
    if (!interned.has(key)) interned.set(key, create(kind, position, heads, [next]));
    return interned.get(key)!;
  }

  // Thompson's construction, built from the right.
  function match(expression: Expression, channel: string, next: Filter): Filter {
    const { position } = context.usage(channel);
    if (expression.kind === 'message') return create('take', position, [expression.name], [next]);
    if (expression.kind === 'any') return create('take', position, context.messages(channel), [next]);
    if ('item' in expression) {
      const loop = create('fork', position, [], [next]);
      loop.next.push(match(expression.item, channel, loop));
      return expression.kind === 'star' ? loop : loop.next[1];
    }
    const items = context.paid(expression.items);
    if (expression.kind === 'sequence') return items.reduceRight((rest, item) => match(item, channel, rest), next);
    const branches = items.map((item) => match(item, channel, next));
    return create('fork', position, [], branches);
  }

  const done = create('done', LAST_POSITION, [], []);
  const at = ({ channel }: Action): number => context.usage(channel).position;
  function prepend(next: Filter, action: Action): Filter {
    if (!action.expression) return intern(action.kind, at(action), action.heads, next);
    return match(action.expression, action.channel, intern('test', at(action), [null], next));
  }
  return (actions) => actions.toSorted((a, b) => at(a) - at(b)).reduceRight(prepend, done);
}
