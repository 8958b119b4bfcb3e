import { unknownName } from '../../../shared/errors.js';
import type { Lexer } from '../lexer.js';

/** An expression for each stretch between separators, with the messages that each names. */
type Product = { text: string; messages: string[] }[];

const MOST_PRODUCTS = 10_000;
const EMPTY_STRETCH = { text: '()', messages: [] };

/**
 * Reads the expression after `with`, which describes all channels at once as `w0 # w1 # ...`, and splits it into
 * products of one expression for each channel. Adds the messages that it names to `mentioned`.
 */
export function readContents(
  lexer: Lexer,
  declared: Set<string>,
  mentioned: Set<string>[],
  maxDepth: number,
): Record<string, string>[] {
  const count = Math.max(mentioned.length, 1);
  const start = lexer.token;
  let budget = 2_000_000 + 64 * lexer.text.length;

  function concatenate(lefts: Product[], rights: Product[]): Product[] {
    if (lefts.length * rights.length > MOST_PRODUCTS)
      lexer.fail(`this expression has more than ${MOST_PRODUCTS} alternatives`, start);
    const join = (left: Product, right: Product): Product => {
      const [last, first] = [left[left.length - 1], right[0]];
      const text = [last.text, first.text].filter((part) => part !== '()').join(' ') || '()';
      budget -= left.length + right.length + text.length;
      if (budget < 0) lexer.fail('this expression is too large to split by channel', start);
      return [
        ...left.slice(0, -1),
        { text, messages: [...new Set([...last.messages, ...first.messages])] },
        ...right.slice(1),
      ];
    };
    return lefts.flatMap((left) =>
      rights.filter((right) => left.length + right.length - 1 <= count).map((right) => join(left, right)),
    );
  }

  /** Alternatives within one channel stay one expression. */
  function unite(products: Product[]): Product[] {
    const single = products.filter((product) => product.length === 1).flat();
    if (single.length <= 1) return products;
    const stretch = {
      text: `(${single.map(({ text }) => text).join(' | ')})`,
      messages: single.flatMap(({ messages }) => messages),
    };
    return [[stretch], ...products.filter((product) => product.length > 1)];
  }

  /** Each round that crosses a separator uses one up, so there are fewer such rounds than channels. */
  function repeat(products: Product[], mark: '*' | '+'): Product[] {
    const within = products.find((product) => product.length === 1)?.[0];
    const crossing = products.filter((product) => product.length > 1);
    const looped = (suffix: string): Product[] => {
      if (!within) return [[EMPTY_STRETCH]];
      return [[{ ...within, text: (/^'[^']*'$/.test(within.text) ? within.text : `(${within.text})`) + suffix }]];
    };
    const result = within || mark === '*' ? looped(mark) : [];
    for (let round = looped('*'); round.length > 0;) {
      round = concatenate(concatenate(round, crossing), looped('*'));
      result.push(...round);
    }
    return result;
  }

  function atom(depth: number): Product[] {
    if (lexer.accept('#')) return [[EMPTY_STRETCH, EMPTY_STRETCH]];
    if (lexer.accept('_')) return [[EMPTY_STRETCH]];
    if (lexer.accept('(')) {
      if (10 * depth >= maxDepth)
        lexer.fail(`nested deeper than the limit of ${maxDepth / 10} (a tenth of --max-depth)`);
      const inner = choice(depth + 1);
      lexer.expect(')');
      return inner;
    }
    const message = lexer.word('a message, "_", "#" or "("');
    if (!declared.has(message.text)) lexer.fail(unknownName('message', message.text, declared), message);
    return [[{ text: `'${message.text}'`, messages: [message.text] }]];
  }

  function repeated(depth: number): Product[] {
    let products = atom(depth);
    while (lexer.accept('^')) {
      if (!lexer.is('*') && !lexer.is('+')) lexer.expected('"*" or "+"');
      products = repeat(products, lexer.next().text as '*' | '+');
    }
    return products;
  }

  function choice(depth: number): Product[] {
    const products: Product[] = [];
    do {
      let sequence = repeated(depth);
      while (lexer.accept('.')) sequence = unite(concatenate(sequence, repeated(depth)));
      products.push(...sequence);
    } while (lexer.accept('|'));
    return unite(products);
  }

  const products = choice(0).filter((product) => product.length === count);
  if (products.length === 0)
    lexer.fail(`no word of this expression has the ${count - 1} "#" that ${count} channels need`, start);
  return products.map((product) => {
    mentioned.forEach((messages, channel) => product[channel].messages.forEach((message) => messages.add(message)));
    // Names in this format never need the quotes that kept them whole above.
    return Object.fromEntries(
      mentioned.map((_, channel) => [String(channel), product[channel].text.replaceAll("'", '')]),
    );
  });
}
