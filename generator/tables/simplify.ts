// From automata back to expressions that a person can read.
import { EMPTY_WORD, type Expression } from '../../shared/expression.js';
import { difference, isSubset, union } from '../sets/combine.js';
import { sample } from '../sets/contents.js';
import { pairsOf } from '../sets/edges.js';
import { fromExpression } from '../sets/from-expression.js';
import { intern } from '../sets/intern.js';
import { layerOf } from '../sets/layer.js';
import { type ContentSet, END, NONE, type Store } from '../sets/store.js';
import type { System } from '../semantics/system.js';
import { WORK } from '../support/costs.js';
import { type Product, setOf } from './table.js';

const sequence = (parts: Expression[]): Expression => {
  const items = parts.flatMap((part) => (part.kind === 'sequence' ? part.items : [part]));
  return items.length === 1 ? items[0] : { kind: 'sequence', items };
};
const choice = (parts: Expression[]): Expression => {
  const items = parts.flatMap((part) => (part.kind === 'choice' ? part.items : [part]));
  return items.length === 1 ? items[0] : { kind: 'choice', items };
};
const star = (item: Expression): Expression => ({ kind: 'star', item: 'item' in item ? item.item : item });

/** Above these sizes, polishing costs more than it gives. */
const LONGEST_POLISHED = 24;
const MOST_PRUNED = 64;

export class Simplifier {
  private readonly expressions = new Map<ContentSet, Expression>();
  private readonly factors = new Map<ContentSet, Product[]>();

  constructor(
    private readonly store: Store,
    private readonly system: System,
  ) {}

  /** A set as a union of products, each as wide as it can be, and none of them needless. */
  products(set: ContentSet): Product[] {
    if (set === NONE || set === END) return set === END ? [new Map<number, Expression>()] : [];
    const known = this.factors.get(set);
    if (known) return known;
    const { store, system } = this;
    const channel = store.channelOf(set);
    const { edges, exits } = layerOf(store, set, channel);
    const rests = new Map<ContentSet, Product>();
    for (const exit of new Set(exits))
      for (const rest of this.products(exit)) rests.set(setOf(store, system, [rest]), rest);

    const products = [...rests].map(([later, rest]): Product => {
      const words = intern(store, channel, {
        edges,
        exits: exits.map((exit) => (isSubset(store, later, exit) ? END : NONE)),
      });
      store.meter.spend(WORK.copyProduct(rest.size));
      return words === END ? rest : new Map([[channel, this.expression(words)], ...rest]);
    });
    const needed = this.prune(products, (product) => setOf(store, system, [product]));
    this.factors.set(set, needed);
    return needed;
  }

  /** Covers the words of one channel with terms, each grown from the shortest word that is still missing. */
  private expression(words: ContentSet): Expression {
    const known = this.expressions.get(words);
    if (known) return known;
    const { store, system } = this;
    const channel = store.channelOf(words);
    const language = (term: Expression): ContentSet => fromExpression(store, term, channel, system.channels[channel]);
    const terms: Expression[] = [];
    for (let missing = words; missing !== NONE;) {
      const atoms = this.follow(words, sample(store, missing, channel + 1)[channel]);
      terms.push(withPlus(atoms.length > LONGEST_POLISHED ? atoms : this.polish(atoms, words, language)));
      missing = difference(store, missing, language(terms[terms.length - 1]));
    }
    const expression = choice(this.prune(terms, language));
    this.expressions.set(words, expression);
    return expression;
  }

  /** The path of a word with its loops cut out, and then put back as stars: all words that take that path. */
  private follow(root: ContentSet, word: number[]): Expression[] {
    const channel = this.store.channelOf(root);
    const path = [root];
    const places = new Map([[root, 0]]);
    const labels: number[] = [];
    for (const message of word) {
      const node = this.store.after(path[path.length - 1], channel, message);
      const seenAt = places.get(node);
      if (seenAt === undefined) {
        labels.push(message);
        places.set(node, path.push(node) - 1);
      } else {
        labels.length = seenAt;
        for (const dropped of path.splice(seenAt + 1)) places.delete(dropped);
      }
    }
    const passed = new Set<ContentSet>();
    return path.flatMap((node, at) => {
      const loop = this.loops(node, passed, channel);
      passed.add(node);
      return [...(at > 0 ? [this.message(channel, labels[at - 1])] : []), ...(loop ? [star(loop)] : [])];
    });
  }

  /** The ways from a node back to itself that avoid some nodes, by eliminating the other nodes of its cycle. */
  private loops(start: ContentSet, avoided: Set<ContentSet>, channel: number): Expression | undefined {
    const { store } = this;
    if (store.channelOf(start) !== channel || !store.inOneCycle(start, start)) return undefined;
    const graph = new Map([[start, new Map<ContentSet, Expression>()]]);
    const link = (out: Map<ContentSet, Expression>, to: ContentSet, label: Expression): void => {
      const earlier = out.get(to);
      out.set(to, earlier ? choice([earlier, label]) : label);
    };
    for (const [node, out] of graph) {
      for (const [message, to] of store.successors(node)) {
        if (!store.inOneCycle(start, to) || avoided.has(to)) continue;
        if (!graph.has(to)) graph.set(to, new Map());
        link(out, to, this.message(channel, message));
      }
    }
    for (const [node, out] of [...graph].slice(1).reverse()) {
      graph.delete(node);
      const loop = out.get(node);
      const round = loop ? [star(loop)] : [];
      for (const other of graph.values()) {
        const into = other.get(node);
        other.delete(node);
        if (!into) continue;
        for (const [to, label] of out) if (to !== node) link(other, to, sequence([into, ...round, label]));
        store.meter.spend(WORK.joinPaths(out.size));
      }
    }
    return graph.get(start)?.get(start);
  }

  /** Makes a term larger or shorter for as long as it stays within the language. */
  private polish(atoms: Expression[], words: ContentSet, language: (term: Expression) => ContentSet): Expression[] {
    const { store } = this;
    const channel = store.channelOf(words);
    let covered = language(sequence(atoms));
    const attempt = (at: number, ...replacement: Expression[]): boolean => {
      const candidate = atoms.toSpliced(at, 1, ...replacement);
      const set = language(sequence(candidate));
      if (!isSubset(store, covered, set) || !isSubset(store, set, words)) return false;
      [atoms, covered] = [candidate, set];
      return true;
    };
    const shorten = (): void => {
      for (let at = atoms.length - 1; at >= 0; at--) attempt(at);
    };

    shorten();
    const { edges } = layerOf(store, words, channel);
    const letters = [...new Set(edges.flatMap((list) => pairsOf(list).map(([message]) => message)))].sort(
      (a, b) => a - b,
    );
    for (let at = 0; at < atoms.length; at++) {
      const atom = atoms[at];
      if (atom.kind !== 'message' || attempt(at, star(atom))) continue;
      const fits = (letter: Expression): boolean => isSubset(store, language(sequence(atoms.with(at, letter))), words);
      attempt(at, choice(letters.map((letter) => this.message(channel, letter)).filter(fits)));
    }
    shorten();
    return atoms;
  }

  /** Drops each item that the others cover, the earliest and so the smallest first. */
  private prune<T>(items: T[], setFor: (item: T) => ContentSet): T[] {
    if (items.length === 1 || items.length > MOST_PRUNED) return items;
    const sets = items.map(setFor);
    return items.filter((_, at) => {
      const others = sets.reduce((all, set, index) => (index === at ? all : union(this.store, all, set)), NONE);
      if (!isSubset(this.store, sets[at], others)) return true;
      sets[at] = NONE;
      return false;
    });
  }

  private message(channel: number, message: number): Expression {
    return { kind: 'message', name: this.system.channels[channel].messages[message] };
  }
}

/** Writes `x x*` and `x* x` as `x+`. */
function withPlus(atoms: Expression[]): Expression {
  const repeats = (a: Expression | undefined, b: Expression | undefined): boolean =>
    a?.kind === 'star' && JSON.stringify(a.item) === JSON.stringify(b);
  const result: Expression[] = [];
  for (const atom of atoms) {
    const last = result.at(-1);
    if (last && repeats(atom, last)) result[result.length - 1] = { kind: 'plus', item: last };
    else if (repeats(last, atom)) result[result.length - 1] = { kind: 'plus', item: atom };
    else result.push(atom);
  }
  return result.length === 0 ? EMPTY_WORD : sequence(result);
}
