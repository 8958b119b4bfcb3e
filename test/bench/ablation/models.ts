// The models of an ablation: those that the tables in some folders list, the tests' hangs, and seeded random protocols.
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expandFile, load, type Model, parse } from '../../../generator/index.ts';
import { HANGS } from '../../support/hangs.ts';
import { Random, randomProtocol, randomProtocol2 } from '../../support/random.ts';
import { readTable } from '../measure.ts';

export interface Case {
  name: string;
  /** The claims to decide, if not the model's own. */
  claims?: string[];
  read(): Model | Promise<Model>;
}

/** A folder has tables of known answers, a ladder of families with their script, or a ladder of TypeScript models. */
export function casesIn(folder: string): Case[] {
  const rowsOf = (table: string) => (existsSync(join(folder, table)) ? readTable(join(folder, table)) : []);
  const answers = [...rowsOf('expected.tsv'), ...rowsOf('liveness.tsv')];
  const cases = [
    ...[...new Set(answers.map(({ file }) => file))].map((file) => fileCase(folder, file, answers)),
    ...rowsOf('ladder.tsv').map((rung) => (rung.family ? familyCase(folder, rung) : modelCase(folder, rung))),
  ];
  return cases.map((each) => ({ ...each, name: `${basename(folder)}/${each.name}` }));
}

function fileCase(folder: string, file: string, answers: Record<string, string>[]): Case {
  const claims = answers.filter((row) => row.file === file).map(({ claim }) => claim);
  return { name: file, claims, read: () => load(join(folder, file)) };
}

function familyCase(folder: string, { family, n, step }: Record<string, string>): Case {
  const command = [join(folder, 'algorithms.mjs'), family, n];
  const print = () => execFileSync(process.execPath, command, { encoding: 'utf8', maxBuffer: Infinity });
  return { name: `${step}/${family} ${n}`, read: () => parse(print(), `${family}.json`) };
}

function modelCase(folder: string, { file, settings, claim, step }: Record<string, string>): Case {
  const pairs = settings === '-' ? [] : settings.split(' ').map((setting) => setting.split('='));
  return {
    name: `${step}/${file} ${settings} ${claim}`,
    claims: claim === '*' ? undefined : [claim],
    read: () => expandFile(join(folder, file), { set: Object.fromEntries(pairs), timeout: 600 }),
  };
}

/** The tests' own families of hangs, each with its fault and with its fix. */
export function hangFamilies(): Case[] {
  return Object.entries(HANGS).flatMap(([family, make]) =>
    [false, true].map((fixed) => ({
      name: `hang-families/${family} ${fixed ? 'fix' : 'bug'}`,
      read: () => parse(JSON.stringify(make(fixed)), `${family}.json`),
    })),
  );
}

/** This many protocols of each version. They are those of `npm run bench:random`. */
export function randomCases(count: number): Case[] {
  return [randomProtocol, randomProtocol2].flatMap((make, at) =>
    Array.from({ length: count }, (_, index): Case => {
      const seed = index + 1;
      const text = () => JSON.stringify(make(new Random(Math.imul(seed, 2654435761))));
      return { name: `random/version ${at + 1} seed ${seed}`, read: () => parse(text(), 'random.json') };
    }),
  );
}
