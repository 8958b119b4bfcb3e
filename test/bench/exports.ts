// npm run bench:exports: each claim of the gallery and the examples, through McScM (named in MCSCM) and spin.
// npm run bench:exports -- random [COUNT [CLAIM...]]: spin on those of bench:random's protocols that are bounded.
import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { convert, type ExportFormat, InputError, load, type ModelLike, prove } from '../../generator/index.ts';
import { Random, randomProtocol2 } from '../support/random.ts';
import { spin } from '../support/spin.ts';
import { header, measure, peerAnswer, row, scratch } from './measure.ts';

type Claim = Awaited<ReturnType<typeof prove>>['claims'][number];

/** pan's default hash table takes longer to clear than these searches take. */
const SMALL_TABLE = '-w18';

function exported(model: ModelLike, format: ExportFormat, claim: Claim) {
  try {
    return convert(model, format, { claims: [claim.name], bound: 2 });
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

function askMcscm(model: ModelLike, claim: Claim) {
  if (!process.env.MCSCM) return 'not run';
  const text = exported(model, 'scm', claim);
  if (!text) return 'not exported';
  writeFileSync(`${scratch}/model.scm`, text);
  for (const engine of ['absint', 'cegar', 'armc']) {
    const { stdout, stderr } = measure([process.env.MCSCM, '-no-validation', '-mc-engine', engine, 'model.scm'], 5);
    if (/^\S*\s*error/im.test(stderr + stdout)) throw new Error(stderr + stdout);
    const answer = peerAnswer('mcscm', stdout);
    if (answer !== 'no answer') return answer === 'safe' ? 'proved' : 'refuted';
  }
  return 'unknown';
}

function askSpin(model: ModelLike, claim: Claim, flags?: string) {
  const text = exported(model, 'promela', claim);
  if (!text) return 'not exported';
  const answer = spin(text, scratch, 30, flags);
  if (claim.kind !== 'reachable' || answer === 'unknown') return answer;
  return answer === 'proved' ? 'refuted' : 'proved';
}

const tally = new Map<string, number>();

/** Counts an answer, and tells whether it is the verdict. */
function compare(peer: string, answer: string, { verdict }: Claim) {
  const decided = (word: string) => word === 'proved' || word === 'refuted';
  const both = answer === verdict ? `agrees on ${verdict}` : 'DISAGREES';
  const key = `${peer}: ${!decided(answer) ? answer : decided(verdict) ? both : `fifocert says ${verdict}`}`;
  tally.set(key, (tally.get(key) ?? 0) + 1);
  if (key.endsWith('DISAGREES')) process.exitCode = 1;
  return answer === verdict;
}

async function gallery() {
  const inFolder = (folder: string) =>
    readdirSync(join(import.meta.dirname, '../..', folder)).map((name) => `${folder}/${name}`);
  const files = [
    ...inFolder('certificates').flatMap((name) => (name.endsWith('.md') ? [] : `${name}/protocol.json`)),
    ...inFolder('docs/examples').filter((name) => !name.endsWith('.cert.json')),
  ];

  header('protocol', 'claim', 'fifocert', 'McScM', 'spin, bound 2');
  for (const file of files) {
    const model = await load(join(import.meta.dirname, '../..', file));
    for (const claim of (await prove(model)).claims) {
      const answers = { McScM: askMcscm(model, claim), spin: askSpin(model, claim) };
      for (const [peer, answer] of Object.entries(answers)) compare(peer, answer, claim);
      row(file, claim.name, claim.verdict, answers.McScM, answers.spin);
    }
  }
}

async function random(count: number, claims: string[]) {
  let bounded = 0;
  for (let seed = 1; seed <= count; seed++) {
    const document = randomProtocol2(new Random(Math.imul(seed, 2654435761)));
    if (document.channels.some(({ capacity }) => capacity === undefined)) continue;
    bounded++;
    for (const claim of (await prove(document, { claims })).claims) {
      const answer = askSpin(document, claim, SMALL_TABLE);
      if (!compare('spin', answer, claim))
        console.log(`seed ${seed}: ${claim.name} is ${claim.verdict}, and for spin ${answer}`);
    }
  }
  console.log(`${bounded} of ${count} protocols have a capacity on every channel`);
}

const [mode, count = 2000, ...claims] = process.argv.slice(2);
if (mode === undefined) await gallery();
else if (mode === 'random') await random(Number(count), claims.length > 0 ? claims : ['never-stuck']);
else throw new Error(`expected no argument or "random", not "${mode}"`);
console.log(Object.fromEntries([...tally].sort()));
