// Conditions are kept as text, with `true` and `false` folded away so that spin never sees dead code.

function joined(terms: string[], operator: string, neutral: string, decisive: string): string {
  if (terms.includes(decisive)) return decisive;
  const rest = [...new Set(terms)].filter((term) => term !== neutral);
  return rest.length > 1 ? `(${rest.join(` ${operator} `)})` : (rest[0] ?? neutral);
}

export const all = (terms: string[]): string => joined(terms, '&&', 'true', 'false');
export const any = (terms: string[]): string => joined(terms, '||', 'false', 'true');

export function not(term: string): string {
  if (term === 'true') return 'false';
  return term === 'false' ? 'true' : `!(${term})`;
}

/** The smallest type that holds the numbers from 0 to `largest`. */
export function typeFor(largest: number): { name: string; bytes: number } {
  if (largest < 2 ** 8) return { name: 'byte', bytes: 1 };
  return largest < 2 ** 15 ? { name: 'short', bytes: 2 } : { name: 'int', bytes: 4 };
}
