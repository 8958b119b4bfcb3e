// Whatever ranks, hangs and folded tables the checker accepts are true, and it accepts the plain honest ones.
import { expect, test } from 'vitest';
import type { ProtocolDocument } from '../../shared/documents.ts';
import { outcome } from '../support/certificates.ts';
import { anyForm, canFold, chained, folded, ranked, wander, without } from '../support/forgeries.ts';
import { type Outline, outlined } from '../support/outlines.ts';
import { Plain } from '../support/plain.ts';
import { forSeeds, type Random, randomProtocol2 } from '../support/random.ts';
import { FORGERIES } from '../support/ranks.ts';
import { arbitraryTable } from '../support/tables.ts';

const CAN_ALWAYS = ['progress', 'eventual-reception', 'can-finish', 'home'];
const WHOLE = { hiding: false, priorities: false, synchronous: false };
const anyChoices = (random: Random) => ({ ...WHOLE, hiding: random.chance(35), priorities: random.chance(35) });

const judged = (document: ProtocolDocument, claim: string, outline: Outline) =>
  outcome(document, outlined(document, claim, [outline]), claim);

/** Counts what happened, so that a test can show that its cases were neither too easy nor too hard. */
class Tally {
  private readonly counts = new Map<string, number>();
  add = (event: string) => void this.counts.set(event, (this.counts.get(event) ?? 0) + 1);

  expectEach(events: string[]): void {
    expect(events.filter((event) => (this.counts.get(event) ?? 0) < 3)).toEqual([]);
  }
}

test('honest ranks of the reachable states prove exactly the true claims', async () => {
  const tally = new Tally();
  await forSeeds(60, (random) => {
    const document = randomProtocol2(random);
    const table = arbitraryTable(random, document, WHOLE);
    if (!table) return;
    for (const [claim, holds] of table.plain.search(1000, CAN_ALWAYS).holds) {
      const verdict = judged(document, claim, { ...anyForm(random, table), ...ranked(random, table, claim) });
      expect(verdict).toBe(holds ? 'proved' : 'rank');
      tally.add(`${claim} ${verdict}`);
    }
  });
  tally.expectEach(CAN_ALWAYS.flatMap((claim) => [`${claim} proved`, `${claim} rank`]));
});

test('arbitrary ranks never prove a false claim', async () => {
  const tally = new Tally();
  await forSeeds(150, (random) => {
    const document = randomProtocol2(random);
    const table = arbitraryTable(random, document, anyChoices(random));
    if (!table) return;
    for (const [claim, holds] of table.plain.search(300, CAN_ALWAYS).holds) {
      const [form, forgery] = [anyForm(random, table), random.pick(FORGERIES)];
      const verdict = judged(document, claim, { ...form, ...ranked(random, table, claim, forgery) });
      if (!holds) expect(verdict).not.toBe('proved');
      tally.add(verdict === 'rank' ? forgery : verdict);
      if (verdict !== 'proved') continue;
      if (form.order) tally.add('folded');
      if (table.visible.length < document.machines.length) tally.add('hiding');
      if (Object.keys(table.trees).length > 0) tally.add('priorities');
    }
  });
  tally.expectEach(['proved', 'folded', 'hiding', 'priorities', 'closed', ...FORGERIES]);
});

test('a run and a table refute a part only if its target is out of reach after that run', async () => {
  const tally = new Tally();
  await forSeeds(300, (random) => {
    const document = randomProtocol2(random);
    const plain = new Plain(document);
    const [forged, choices] = [random.chance(20), anyChoices(random)];
    const { start, steps, end } = wander(random, document, forged);
    const table = arbitraryTable(random, document, choices, [end]);
    if (!table) return;
    const { holds } = plain.search(forged ? 300 : 0, CAN_ALWAYS);
    const { reached } = plain.search(300, [], [end]);
    for (const claim of CAN_ALWAYS) {
      const [part, target] = random.pick([...plain.targets(claim)]);
      const cut = random.chance(target(end) ? 10 : 50);
      const form = anyForm(random, cut ? without(table, target) : table);
      const verdict = judged(document, claim, { ...form, run: { claim, start, steps, part } });
      if (verdict === 'refuted') expect([holds.get(claim) ?? false, reached.some(target)]).toEqual([false, false]);
      if (!forged && !cut && !choices.hiding && !choices.priorities)
        expect(verdict).toBe(reached.some(target) ? 'exclusion' : 'refuted');
      tally.add(verdict === 'refuted' ? claim : verdict);
    }
  });
  tally.expectEach([...CAN_ALWAYS, 'run', 'initial', 'step', 'exclusion', 'closed', 'necessary']);
});

test('a folded table, in any order and with any chain, excludes only what cannot be reached', async () => {
  const tally = new Tally();
  await forSeeds(120, (random) => {
    const document = randomProtocol2(random);
    const hiding = random.chance(35);
    const table = arbitraryTable(random, document, { ...WHOLE, hiding });
    if (!table) return;
    const { plain } = table;
    const claims = plain.claims().filter((claim) => !CAN_ALWAYS.includes(claim));
    const { shortest } = plain.search(300, claims);
    for (const claim of claims) {
      const [cut, forged] = [random.chance(25), random.chance(50)];
      const shown = cut ? without(table, (global) => plain.violates(global, claim)) : table;
      const verdict = judged(document, claim, { ...folded(random, shown), blocked: chained(random, shown, forged) });
      const accepted = verdict === 'proved' || verdict === 'refuted';
      if (shortest.has(claim)) expect(accepted).toBe(false);
      else if (!forged && !hiding && canFold(table)) expect(verdict).toBe(claim === 'possible' ? 'refuted' : 'proved');
      tally.add(accepted ? claim : verdict);
    }
  });
  tally.expectEach(['deadlock-free', 'never-stuck', 'pattern', 'folded', 'initial', 'step', 'blocked', 'exclusion']);
});
