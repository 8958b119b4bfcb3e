// Compares an expansion with the text of its model, which is not run.
import { existsSync, readFileSync, realpathSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { InputError, quote } from '../../shared/errors.js';
import { digestOf } from '../authoring/digest.js';
import { realFile } from '../authoring/modules/files.js';
import { isInPackage, isPlain, isRelative, Resolver } from '../authoring/modules/resolve.js';
import { type Reference, referencesOf } from '../authoring/sources.js';
import type { Model } from '../formats/model.js';
import { noticeOf, type Target } from '../formats/origin.js';
import { textOf } from './batch/model-files.js';
import { recordedPath } from './source-files.js';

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
  const changed = recorded.find((one) => !absent.includes(one) && hasChanged(one));
  if (changed) throw stale(changed.name, 'has changed');

  const present = (importer: string): boolean => !absent.some(({ path }) => path === importer);
  const findings = compareImports(model, origin.targets ?? [], recorded).filter(({ importer }) => present(importer));
  const nameOf = (importer: string): string => recorded.find(({ path }) => path === importer)?.name ?? model;
  const moved = findings.find(({ result }) => result === 'moved');
  if (moved) throw stale(nameOf(moved.importer), `now gets another file for ${quote(moved.specifier)}`);
  const unfollowed = findings
    .filter(({ result }) => result === 'unknown')
    .map(({ importer, specifier }) => `not compared with ${quote(specifier)}, which ${nameOf(importer)} imports`);
  const uninstalled = absent.slice(0, 1).map(({ name }) => `not compared with ${name}, which is not installed`);
  return [...(intact ? [] : [EDITED]), ...(unfollowed.length > 0 ? new Set(unfollowed) : uninstalled)];
}

function recordedFiles(model: string, digests: Record<string, string>): Recorded[] {
  const [own, ...others] = Object.entries(digests);
  const imports = others.map(([path, digest]) => ({
    path: recordedPath(model, path),
    name: join(dirname(model), path),
    digest,
  }));
  return [{ path: realpathSync(model), name: model, digest: own?.[1] }, ...imports].map((one) => ({
    ...one,
    text: textOf(one.path),
  }));
}

const hasChanged = ({ path, digest, text }: Recorded): boolean =>
  text === undefined || digestOf(path, readFileSync(path)) !== digest;

/** Whether an import or a read leads to the file that it led to when the model was expanded. */
type Finding = { importer: string; specifier: string; result: 'same' | 'moved' | 'unknown' };

/** An import can come to mean another file while no recorded one changes, as when an alias is changed. */
function compareImports(model: string, targets: Target[], recorded: Recorded[]): Finding[] {
  const resolver = new Resolver(recorded[0].path);
  const paths = new Set(recorded.map(({ path }) => realFile(path)));

  function withTarget({ importer: path, way, specifier, file }: Target): Finding {
    const importer = recordedPath(model, path);
    const now = resolver.resolve(specifier, importer, way);
    if (!now) return { importer, specifier, result: 'unknown' };
    return { importer, specifier, result: now === realFile(recordedPath(model, file)) ? 'same' : 'moved' };
  }

  /** Every expansion has the files of its relative imports among its sources. One that finds no file may be a comment. */
  function withoutTarget(importer: string, { specifier, way }: Reference): Finding {
    if (!isRelative(specifier)) return { importer, specifier, result: 'unknown' };
    const now = resolver.resolve(specifier, importer, way);
    if (now && !paths.has(now)) return { importer, specifier, result: 'moved' };
    return { importer, specifier, result: !now || isPlain(specifier, importer, now) ? 'same' : 'unknown' };
  }

  const targeted = targets.map(withTarget);
  const others = recorded.flatMap(({ path, text = '' }) =>
    referencesOf(path, text)
      .filter(({ specifier }) => !targeted.some((one) => one.importer === path && one.specifier === specifier))
      .map((reference) => withoutTarget(path, reference)),
  );
  return [...targeted, ...others];
}
