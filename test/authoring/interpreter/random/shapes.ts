// The kinds of data in the states and messages of random models. All logic is on the numbers 0, 1 and 2, and a shape is a
// way to store such a number and to read one back. Each function takes and gives JavaScript source.

export interface Shape {
  initial: string;
  /** A value that stores `number`, and may keep something of the `old` value. */
  write(number: string, old: string): string;
  read(value: string): string;
}

/** The constants that the shapes refer to. */
export const CONSTANTS = {
  WORDS: "['idle', 'two words', '1']",
  KEYS: "['x', 'y', 'z']",
  JOBS: '[{ id: 0 }, { id: 1 }, { id: 2 }]',
};

const ORDINARY_SHAPES = {
  number: { initial: '0', write: (number) => number, read: (value) => value },
  counter: { initial: '0', write: (_, old) => `Math.min(${old} + 1, 2)`, read: (value) => value },
  boolean: { initial: 'false', write: (number) => `${number} === 1`, read: (value) => `Number(${value})` },
  string: { initial: "'idle'", write: (number) => `WORDS[${number}]`, read: (value) => `WORDS.indexOf(${value})` },
  'null or undefined': {
    initial: 'null',
    write: (number) => `[null, undefined, 'null'][${number}]`,
    read: (value) => `[null, undefined, 'null'].indexOf(${value})`,
  },
  'number or none': {
    initial: '0',
    write: (number) => `[0, null, undefined][${number}]`,
    read: (value) => `[0, null, undefined].indexOf(${value})`,
  },
  'look-alikes': {
    initial: '1',
    write: (number) => `[1, '1', [1]][${number}]`,
    read: (value) => `['number', 'string', 'object'].indexOf(typeof ${value})`,
  },
  list: {
    initial: '[]',
    write: (number, old) => `[...${old}, ${number}].slice(-2)`,
    read: (value) => `(${value}[0] ?? 0)`,
  },
  set: {
    initial: 'new Set()',
    write: (number, old) => `new Set([...${old}, ${number}])`,
    read: (value) => `(${value}.size % 3)`,
  },
  // The elements are 0, 9 and 18, whose order as numbers is not their order as texts.
  'set, iterated': {
    initial: 'new Set([18])',
    write: (number, old) => `new Set([...${old}, 9 * ${number}])`,
    read: (value) => `([...${value}][0] / 9)`,
  },
  record: {
    initial: '{ inner: { items: [0] } }',
    write: (number) => `{ inner: { items: [${number}] } }`,
    read: (value) => `${value}.inner.items[0]`,
  },
  'record with keys in any order': {
    initial: '{}',
    write: (number, old) => `{ ...${old}, [KEYS[${number} % 2]]: 1 }`,
    read: (value) => `((${value}.x ?? 0) + (${value}.y ?? 0))`,
  },
  'constant, read by content': {
    initial: 'JOBS[0]',
    write: (number) => `JOBS[${number}]`,
    read: (value) => `${value}.id`,
  },
} satisfies Record<string, Shape>;

/** These are read in ways that tell values of the same content apart. */
const TELLING_SHAPES = {
  'order of keys': {
    initial: '{ x: 1, y: 1 }',
    write: (number) => `(${number} === 1 ? { y: 1, x: 1 } : { x: 1, y: 1 })`,
    read: (value) => `KEYS.indexOf(Object.keys(${value})[0])`,
  },
  'order of added keys': {
    initial: '{}',
    write: (number, old) => `{ ...${old}, [KEYS[${number} % 2]]: 1 }`,
    read: (value) => `(KEYS.indexOf(Object.keys(${value})[0]) + 1)`,
  },
  'identity, by ===': {
    initial: 'JOBS[0]',
    write: (number) => `[JOBS[0], JOBS[1], { id: 1 }][${number}]`,
    read: (value) => `Number(${value} === JOBS[1])`,
  },
  'identity, by includes': {
    initial: '[]',
    write: (number, old) => `[...${old}, JOBS[${number}]].slice(-2)`,
    read: (value) => `Number(${value}.includes(JOBS[1]))`,
  },
} satisfies Record<string, Shape>;

export type ShapeName = keyof typeof ORDINARY_SHAPES | keyof typeof TELLING_SHAPES;

export const SHAPES: Record<ShapeName, Shape> = { ...ORDINARY_SHAPES, ...TELLING_SHAPES };
export const ORDINARY_SHAPE_NAMES = Object.keys(ORDINARY_SHAPES) as ShapeName[];
export const TELLING_SHAPE_NAMES = Object.keys(TELLING_SHAPES) as ShapeName[];
