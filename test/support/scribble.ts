import { expect } from 'vitest';
import { warningsOf } from '../../generator/formats/warnings.ts';
import { parse, prove } from '../../generator/index.ts';

/** A protocol on one line, in which `m A>B;` is short for `m() from A to B;`. Its roles are those of A to D that it uses. */
export function scribble(body: string, name = 'P'): string {
  const roles = ['A', 'B', 'C', 'D'].filter((role) => new RegExp(`\\b${role}\\b`).test(body));
  const header = `global protocol ${name}(${roles.map((role) => `role ${role}`).join(', ')})`;
  return `${header} { ${body.replace(/(\w+) (\w+)>(\w+);/g, '$1() from $2 to $3;')} }\n`;
}

/** A role's moves, each as `state A>B!message next`. The name of the file settles the dialect. */
export function movesOf(text: string, role: string, file?: string): string[] {
  const { states } = parse(text, file).document.machines.find(({ name }) => name === role)!;
  return Object.entries(states).flatMap(([from, moves]) =>
    moves.map(({ send, receive, on, to }) => `${from} ${on}${send ? `!${send}` : `?${receive}`} ${to}`),
  );
}

/** The default claims that are refuted. All must be decided. */
export async function refuted(text: string, file?: string): Promise<string[]> {
  const { claims } = await prove(parse(text, file), { threads: false });
  expect(claims.filter(({ verdict }) => verdict === 'unknown')).toEqual([]);
  return claims.filter(({ verdict }) => verdict === 'refuted').map(({ name }) => name);
}

export const warnings = (text: string, file?: string): string[] =>
  warningsOf(parse(text, file)).map(({ message }) => message);
