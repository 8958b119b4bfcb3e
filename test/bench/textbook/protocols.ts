// The protocol of a family at one size.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expandFile } from '../../../generator/authoring/load.ts';
import { DEFAULT_CLAIMS, type ProtocolDocument } from '../../../shared/documents.ts';
import { Random } from '../../support/random.ts';
import type { Family } from './families.ts';

/** Expands the family's model in a scratch folder, and leaves it `never-stuck` and its safety claim. */
export async function protocolOf(family: Family, n: number, folder: string): Promise<ProtocolDocument> {
  const source = readFileSync(family.model, 'utf8');
  const [right, wrong] = family.mistake ?? ['', ''];
  if (!source.includes(right)) throw new Error(`${family.model} no longer has the text to get wrong: ${right}`);
  const file = join(folder, 'model.ts');
  writeFileSync(file, source.replace(right, wrong));
  const { document } = await expandFile(file, { set: family.parameters(n) });
  return {
    ...document,
    claims: document.claims!.filter((claim) => typeof claim !== 'string' && claim.name === family.safety),
    except: DEFAULT_CLAIMS.filter((claim) => claim !== 'never-stuck'),
  };
}

/** The same protocol with its machines, channels, states and moves in another order. */
export function shuffled(document: ProtocolDocument, seed: number): ProtocolDocument {
  const { shuffled: mixed } = new Random(seed);
  const machines = document.machines.map((machine) => {
    const states = Object.entries(machine.states).map(([state, moves]) => [state, mixed(moves)]);
    return { ...machine, states: Object.fromEntries(mixed(states)) };
  });
  return { ...document, machines: mixed(machines), channels: mixed(document.channels) };
}

/** The verdict that a claim of the family should get. */
export const expectedVerdict = (family: Family, claim: string) =>
  family.mistake && claim !== 'never-stuck' ? 'refuted' : 'proved';
