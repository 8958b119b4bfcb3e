// Where and why a text is not strict JSON. Nothing here runs on input that is accepted, and nothing
// here can accept one.
import { fail, key, quote } from './errors.js';
import { NOT_UNICODE, placeOf } from './text.js';

const SPACE = /[ \n\t]*/y;
const LITERAL = /true|false|null|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y;
// eslint-disable-next-line no-control-regex
const PLAIN_TEXT = /[^"\\\x00-\x1f]*/y;
const ESCAPE = /\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/y;

/** Throws an InputError at the first fault of a text that is known to have one. */
export function refuseJson(text: string, maxDepth: number): never {
  new Scanner(text, maxDepth).scan();
  fail('', 'not JSON');
}

/** The line at which the value of a pointer starts, or else the nearest value around it. */
export function lineOfPointer(text: string, pointer: string): number {
  const offset = new Scanner(text, Infinity, pointer.split('/')).scan();
  return parseInt(placeOf(text, offset));
}

class Scanner {
  private at = 0;
  /** The offset of the deepest value so far on the path that is sought. */
  private found = 0;

  /** `sought` has the steps of a pointer, by their depth. */
  constructor(
    private readonly text: string,
    private readonly maxDepth: number,
    private readonly sought: string[] = [],
  ) {}

  scan(): number {
    this.value(1, this.sought.length > 0);
    if (this.peek() !== undefined) this.expected('the end of the file');
    return this.found;
  }

  private value(depth: number, isOnPath: boolean): void {
    const first = this.peek();
    if (isOnPath) this.found = this.at;
    if (first === '"') this.string();
    else if (first === '{' || first === '[') this.collection(first === '{', depth, isOnPath);
    else if (!this.skip(LITERAL)) this.expected('a JSON value');
  }

  private collection(isObject: boolean, depth: number, isOnPath: boolean): void {
    if (depth > this.maxDepth) {
      const reason = `nested deeper than the limit of ${this.maxDepth} (--max-depth)`;
      fail(placeOf(this.text, this.at), reason, 'depth');
    }
    const close = isObject ? '}' : ']';
    const keys = new Set<string>();
    this.at++;
    for (let index = 0; this.peek() !== close; index++) {
      if (index > 0 && !this.skip(/,/y)) this.expected(`"," or "${close}"`);
      if (this.peek() === close) {
        this.stop('JSON does not allow a trailing comma', this.text.lastIndexOf(',', this.at));
      }
      const step = isObject ? this.newKey(keys) : String(index);
      this.value(depth + 1, isOnPath && key(step) === this.sought[depth]);
    }
    this.at++;
  }

  /** Reads a key and its colon, and adds it to those of its object. */
  private newKey(keys: Set<string>): string {
    if (this.peek() !== '"') this.expected('a key in double quotes');
    const start = this.at;
    const name = JSON.parse(this.string()) as string;
    if (keys.has(name)) this.stop(`duplicate key ${quote(name)}`, start);
    keys.add(name);
    if (this.peek() !== ':') this.expected('":"');
    this.at++;
    return name;
  }

  /** Reads a string, and gives its text with the quotes. */
  private string(): string {
    const start = this.at;
    this.at++;
    this.skip(PLAIN_TEXT);
    while (this.text[this.at] !== '"') {
      if (!this.skip(ESCAPE)) this.expected('a valid escape or a closing quote');
      this.skip(PLAIN_TEXT);
    }
    this.at++;
    return this.text.slice(start, this.at);
  }

  /** Moves past any space, and gives the next character. */
  private peek(): string | undefined {
    this.skip(SPACE);
    return this.text[this.at];
  }

  /** Moves past a pattern, if the text has it here. */
  private skip(pattern: RegExp): boolean {
    pattern.lastIndex = this.at;
    if (!pattern.test(this.text)) return false;
    this.at = pattern.lastIndex;
    return true;
  }

  private expected(what: string): never {
    const char = this.text.at(this.at);
    if (char === '/' || char === '#') this.stop('JSON does not allow comments');
    if (char === '\0') this.stop(NOT_UNICODE);
    this.stop(`expected ${what}, found ${char ? quote(char) : 'the end of the file'}`);
  }

  private stop(reason: string, offset = this.at): never {
    fail(placeOf(this.text, offset), reason);
  }
}
