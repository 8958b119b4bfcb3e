// Compares an expansion with the text of its model, which is not run.
import { existsSync, realpathSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { InputError, quote } from '../../shared/errors.js';
import { isInPackage, isRelative, Resolver } from '../authoring/modules/resolve.js';
import { digestOf, referencesOf } from '../authoring/sources.js';
import type { Model } from '../formats/model.js';
import { noticeOf } from '../formats/origin.js';
import { textOf } from './batch/model-files.js';

/** An error at the source that has changed, which is the file that a reviewer sees. */
export class StaleExpansion extends InputError {}

/** A file that an expansion was made from: its real path, its name in messages, its digest then and its text now. */
type Recorded = { path: string; name: string; digest: string; text: string | undefined };

const EDITED = 'has been edited or reordered since it was expanded, so it may not say what its model says';

/** Refuses an expansion whose source has changed. Gives a warning for whatever cannot be compared. */
export function requireFresh({ file, document, authored }: Model): string[] {
  const notice = authored || file === '-' ? undefined : noticeOf(document);
  if (!notice) return [];
  const { origin, intact } = notice;
  const model = join(dirname(file), origin.model);
  if (!existsSync(model)) return [`not compared with its model, since ${origin.model} is not beside it`];
  if (!origin.digests) return [`not compared with its model, since it records no digest of ${origin.model}`];

  const stale = (name: string, change: string): StaleExpansion => {
    const repair = `run fifocert prove --update --run-models ${file}, and commit the result`;
    return new StaleExpansion(name, '', `${change}, so the expansion ${file} is stale; ${repair}`);
  };
  const recorded = recordedFiles(model, origin.digests);
  const absent = recorded.filter(({ path, text }) => text === undefined && isInPackage(path));
  const changed = recorded.find((one) => !absent.includes(one) && digestOf(one.text ?? '') !== one.digest);
  if (changed) throw stale(changed.name, 'has changed');

  const { strays, allNamed } = strayImports(recorded);
  // Some expansions record only relative imports. Another import has moved only if a recorded file is no longer named.
  const moved = strays.find(({ specifier, found }) => found && (isRelative(specifier) || !allNamed));
  if (moved) throw stale(moved.importer, `now gets another file for ${quote(moved.specifier)}`);
  const unfollowed = strays
    .filter(({ specifier }) => !isRelative(specifier))
    .map(({ importer, specifier }) => `not compared with ${quote(specifier)}, which ${importer} imports`);
  const uninstalled = absent.slice(0, 1).map(({ name }) => `not compared with ${name}, which is not installed`);
  return [...(intact ? [] : [EDITED]), ...(unfollowed.length > 0 ? unfollowed : uninstalled)];
}

function recordedFiles(model: string, digests: Record<string, string>): Recorded[] {
  // Imports start from where a link leads.
  const entry = realpathSync(model);
  const [own, ...others] = Object.entries(digests);
  const imports = others.map(([path, digest]) => ({
    path: resolve(dirname(entry), path),
    name: join(dirname(model), path),
    digest,
  }));
  return [{ path: entry, name: model, digest: own?.[1] }, ...imports].map((one) => ({
    ...one,
    text: textOf(one.path),
  }));
}

/** An import that leads to no recorded file, though it may have `found` another. */
type Stray = { importer: string; specifier: string; found: boolean };

/** An import can come to mean another file while no recorded one changes, as when an alias is changed. */
function strayImports(recorded: Recorded[]): { strays: Stray[]; allNamed: boolean } {
  const resolver = new Resolver(recorded[0].path);
  const references = recorded.flatMap(({ path, name, text = '' }) =>
    referencesOf(path, text, resolver).map((reference) => ({ ...reference, importer: name })),
  );
  const paths = new Set<string | undefined>(recorded.map(({ path }) => path));
  const named = new Set(references.map(({ file }) => file));
  const strays = references
    .filter(({ file }) => !paths.has(file))
    .map(({ importer, specifier, file }) => ({ importer, specifier, found: file !== undefined }));
  return { strays, allNamed: recorded.slice(1).every(({ path }) => named.has(path)) };
}
