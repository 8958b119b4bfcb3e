const LONGEST = 400;

/** Gives each thing a name of its own that is short enough for the protocol format. */
export class Names<Key> {
  private readonly given = new Map<Key, string>();
  private readonly uses: Map<string, number>;

  /** The `reserved` names are given to nothing. */
  constructor(reserved: string[] = []) {
    this.uses = new Map(reserved.map((name) => [name, 1]));
  }

  of(key: Key, preferred: () => string): string {
    let name = this.given.get(key);
    if (name !== undefined) return name;
    const full = preferred();
    const stem = full.length > LONGEST ? `${full.slice(0, LONGEST).replace(/\p{Surrogate}$/u, '')}...` : full;
    for (name = stem; this.uses.has(name);) {
      this.uses.set(stem, this.uses.get(stem)! + 1);
      name = `${stem} #${this.uses.get(stem)}`;
    }
    this.uses.set(name, 1);
    this.given.set(key, name);
    return name;
  }
}
