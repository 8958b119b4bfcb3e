// Sets of contents as the nodes of a certificate.
import type { NodeRow } from '../../shared/documents.ts';

/** A message, or any number of it. */
export type Letter = string | { repeat: string };

/** A word for each place. */
export type Content = Letter[][];

/** What may follow this message at the start of the word. */
function rests([first, ...rest]: Letter[], message: string): Letter[][] {
  if (typeof first !== 'object') return first === message ? [rest] : [];
  return [...(first.repeat === message ? [[first, ...rest]] : []), ...rests(rest, message)];
}

export class Nodes {
  private readonly names = new Map<string, string>();

  constructor(
    readonly places: string[],
    readonly rows: NodeRow[] = [],
  ) {}

  /** The name of a node for these contents. Equal lists share a node, as in the generator's certificates. */
  of(contents: Content[]): string {
    return this.from(0, contents) ?? this.add(0)[0];
  }

  private add(place: number): NodeRow {
    this.rows.push([`n${this.rows.length}`, this.places[place], {}, null]);
    return this.rows.at(-1)!;
  }

  /** Each content has the words from this place on. */
  private from(place: number, contents: Content[]): string | null {
    if (contents.length === 0) return null;
    if (place === this.places.length) return 'end';
    const key = [...new Set(contents.map((content) => JSON.stringify(content)))].sort().join();
    if (this.names.has(key)) return this.names.get(key)!;

    const ended = contents.filter(([word]) => word.every((letter) => typeof letter === 'object'));
    const next = this.from(
      place + 1,
      ended.map((content) => content.slice(1)),
    );
    const letters = contents.flatMap(([word]) => word);
    if (letters.length === 0) return next;
    const row = this.add(place);
    this.names.set(key, row[0]);
    const messages = new Set(letters.map((letter) => (typeof letter === 'object' ? letter.repeat : letter)));
    const edges = [...messages].flatMap((message) => {
      const after = contents.flatMap((content) => rests(content[0], message).map((rest) => content.with(0, rest)));
      return after.length > 0 ? [[message, this.from(place, after)]] : [];
    });
    [row[2], row[3]] = [Object.fromEntries(edges), next];
    return row[0];
  }
}
