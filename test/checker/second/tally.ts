// Asks both checkers about a case, and counts.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import * as first from '../../../checker/index.ts';
import { header, row } from '../../bench/measure.ts';
import type { Case } from './cases/alter.ts';
import * as second from './judge/check.ts';
import { Malformed } from './judge/faults.ts';

/** The results, or why there are none. */
type Outcome = second.Result[] | { error: 'malformed' | 'crash'; reason: string };

type FirstResult = second.Result & { rejection?: { obligation: string; reason: string } };

const MOST_SAVED = 3;

/** Not rules, but counted beside them. */
const FEATURES = ['words', 'blocked', 'after', 'partner', 'afterwards'];

function askFirst({ protocol, certificate, ...options }: Case): Outcome {
  try {
    const results: FirstResult[] = first.check(
      first.parseProtocol(protocol),
      first.parseCertificate(certificate),
      options,
    );
    return results.map(({ name, verdict, rules, rejection }) => {
      return { name, verdict, rules, reason: rejection && `${rejection.obligation}: ${rejection.reason}` };
    });
  } catch (error) {
    return { error: error instanceof first.InputError ? 'malformed' : 'crash', reason: String(error) };
  }
}

function askSecond({ protocol, certificate, ...options }: Case): Outcome {
  try {
    return second.check(protocol, certificate, options);
  } catch (error) {
    return { error: error instanceof Malformed ? 'malformed' : 'crash', reason: String(error) };
  }
}

const isAccepted = ({ verdict }: second.Result): boolean => verdict === 'proved' || verdict === 'refuted';

/** What the two must agree on. The obligation is left out, since a certificate may fail several. */
function answers(outcome: Outcome): string[] {
  if (!Array.isArray(outcome)) return [outcome.error];
  return outcome.map(
    (result) => `${result.name} ${result.verdict} ${isAccepted(result) ? result.rules.toSorted() : ''}`,
  );
}

function describe(outcome: Outcome, index: number): string {
  if (!Array.isArray(outcome)) return outcome.error;
  return outcome[index]?.reason?.split(':')[0] ?? outcome[index]?.verdict ?? 'no verdict';
}

export class Tally {
  comparisons = 0;
  private readonly counts = new Map<string, number>();
  readonly disagreements = new Map<string, number>();

  constructor(private readonly folder: string) {}

  /** Says whether the checkers agree and accept some claim. */
  compare(files: Case): boolean {
    this.comparisons++;
    const outcomes = [askFirst(files), askSecond(files)];
    const [theirs, ours] = outcomes.map(answers);
    if (String(theirs) !== String(ours) || ours[0] === 'crash') {
      const index = ours.findIndex((answer, at) => answer !== theirs[at]);
      this.save(outcomes.map((outcome) => describe(outcome, index)).join('-versus-'), files, outcomes);
      return false;
    }
    const results = outcomes[1];
    if (!Array.isArray(results)) {
      this.add('malformed');
      return false;
    }
    const features = FEATURES.filter((key) => files.certificate.includes(`"${key}":`)).map((key) => `with \`${key}\``);
    if (files.protocol.includes('"capacity":')) features.push('with a capacity');
    const judged = results.filter(({ verdict }) => verdict !== 'unknown');
    const keys = judged.flatMap((result) =>
      ['any', ...result.rules, ...features].map((rule) => `${isAccepted(result) ? 'accepted' : 'rejected'} ${rule}`),
    );
    for (const key of new Set(keys)) this.add(key);
    for (const reason of new Set(judged.map((result) => result.reason))) if (reason) this.add(`failed ${reason}`);
    return results.some(isAccepted);
  }

  /** The certificates of which both checkers accepted, or both rejected, some claim that rests on a rule. */
  countOf(outcome: 'accepted' | 'rejected', rule: string): number {
    return this.counts.get(`${outcome} ${rule}`) ?? 0;
  }

  private add(key: string): void {
    this.counts.set(key, (this.counts.get(key) ?? 0) + 1);
  }

  private save(kind: string, files: Case, outcomes: Outcome[]): void {
    const count = (this.disagreements.get(kind) ?? 0) + 1;
    this.disagreements.set(kind, count);
    if (count > MOST_SAVED) return;
    const folder = join(this.folder, `${kind}-${count}`);
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, 'protocol.json'), files.protocol);
    writeFileSync(join(folder, 'protocol.cert.json'), files.certificate);
    writeFileSync(join(folder, 'outcomes.json'), JSON.stringify({ first: outcomes[0], second: outcomes[1] }));
  }

  print(): void {
    const count = (key: string): string => String(this.counts.get(key) ?? 0);
    const after = (word: string): string[] =>
      [...this.counts.keys()]
        .filter((key) => key.startsWith(word))
        .map((key) => key.slice(word.length))
        .sort();
    header('rule', 'certificates accepted', 'rejected');
    for (const rule of after('accepted ')) row(rule, count(`accepted ${rule}`), count(`rejected ${rule}`));
    console.log();
    header('first fault', 'certificates');
    for (const reason of after('failed ')) row(reason, count(`failed ${reason}`));
    const total = [...this.disagreements.values()].reduce((sum, one) => sum + one, 0);
    console.log(`\n${this.comparisons} comparisons, ${count('malformed')} malformed, ${total} disagreements`);
    for (const [kind, number] of this.disagreements) console.log(`${number} like ${join(this.folder, kind)}-1`);
  }
}
