// npm run bench:exports: each claim of the gallery and the examples, through McScM (named in MCSCM) and spin.
import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { convert, load, prove } from '../../generator/index.ts';
import { spin } from '../support/spin.ts';
import { header, measure, peerAnswer, row, scratch } from './measure.ts';

const inFolder = (folder: string) =>
  readdirSync(join(import.meta.dirname, '../..', folder)).map((name) => `${folder}/${name}`);
const files = [
  ...inFolder('certificates').flatMap((name) => (name.endsWith('.md') ? [] : `${name}/protocol.json`)),
  ...inFolder('docs/examples').filter((name) => !name.endsWith('.cert.json')),
];

function mcscm(text: () => string) {
  if (!process.env.MCSCM) return 'not run';
  try {
    writeFileSync(`${scratch}/model.scm`, text());
  } catch {
    return 'not exported';
  }
  for (const engine of ['absint', 'cegar', 'armc']) {
    const { stdout, stderr } = measure([process.env.MCSCM, '-no-validation', '-mc-engine', engine, 'model.scm'], 5);
    if (/^\S*\s*error/im.test(stderr + stdout)) throw new Error(stderr + stdout);
    const answer = peerAnswer('mcscm', stdout);
    if (answer !== 'no answer') return answer === 'safe' ? 'proved' : 'refuted';
  }
  return 'unknown';
}

const tally = [new Map<string, number>(), new Map<string, number>()];
header('protocol', 'claim', 'fifocert', 'McScM', 'spin, bound 2');
for (const file of files) {
  const model = await load(join(import.meta.dirname, '../..', file));
  for (const { name, verdict } of (await prove(model)).claims) {
    const answers = [
      mcscm(() => convert(model, 'scm', { claims: [name] })),
      spin(convert(model, 'promela', { claims: [name], bound: 2 }), scratch, 15),
    ];
    answers.forEach((answer, at) => {
      const kind = answer === verdict ? 'agrees' : ['proved', 'refuted'].includes(answer) ? 'DISAGREES' : answer;
      tally[at].set(kind, (tally[at].get(kind) ?? 0) + 1);
    });
    row(file, name, verdict, ...answers);
  }
}
console.log('McScM:', tally[0], 'spin:', tally[1]);
process.exitCode = tally.some((counts) => counts.has('DISAGREES')) ? 1 : 0;
