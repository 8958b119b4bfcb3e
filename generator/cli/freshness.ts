// Compares an expansion with the text of its model, which is not run.
import { existsSync, realpathSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { InputError } from '../../shared/errors.js';
import { digestOf } from '../authoring/sources.js';
import type { Model } from '../formats/model.js';
import { originOf } from '../formats/origin.js';
import { textOf } from './batch/model-files.js';

/** An error at the source that has changed, which is the file that a reviewer sees. */
export class StaleExpansion extends InputError {}

/** Refuses an expansion whose source has changed. Gives a warning if there is no source to compare it with. */
export function requireFresh({ file, document, authored }: Model): string[] {
  const origin = authored || file === '-' ? undefined : originOf(document);
  if (!origin) return [];
  const model = join(dirname(file), origin.model);
  if (!existsSync(model)) return [`not compared with its model, since ${origin.model} is not beside it`];
  if (!origin.digests) return [`not compared with its model, since it records no digest of ${origin.model}`];

  // Imports start from where a link leads.
  const home = dirname(realpathSync(model));
  const [own, ...imports] = Object.entries(origin.digests);
  const files = [
    { path: model, name: model, digest: own?.[1] },
    ...imports.map(([path, digest]) => ({ path: resolve(home, path), name: join(dirname(file), path), digest })),
  ];
  const changed = files.find(({ path, digest }) => digestOf(textOf(path) ?? '') !== digest);
  if (!changed) return [];
  const repair = `run fifocert prove --update --run-models ${file}, and commit the result`;
  throw new StaleExpansion(changed.name, '', `has changed, so the expansion ${file} is stale; ${repair}`);
}
