// The expansion of a model, as a file beside its certificate.
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { InputError } from '../../shared/errors.js';
import type { Limits } from '../../shared/limits.js';
import { expandFile } from '../authoring/load.js';
import { recordedValues } from '../formats/caveats.js';
import { protocolText } from '../formats/json-writer.js';
import type { Model } from '../formats/model.js';
import { originOf, sameButForOrigin, type Settings } from '../formats/origin.js';
import { isFile } from './batch/files.js';
import { readExpansion, textOf } from './batch/model-files.js';
import { certificatePath, expansionPath } from './batch/pairing.js';
import { type Content, sparing } from './output.js';

export interface Request {
  file: string;
  certificate: string | undefined;
  /** Without any, those that the expansion on disk was made with. */
  settings: Settings | undefined;
  limits: Limits;
  timeout: number;
}

export type Expanded = { model: Model; path: string; state: 'written' | 'kept' | 'current'; warnings: string[] };

/** An expansion that is still to be saved. Its `state` and `warnings` hold once it is. */
export interface NewExpansion extends Expanded {
  content: Content;
  /** Whether the file has another protocol, or none, so that the certificate beside it may not be for this one. */
  changes: boolean;
  /** Whether the certificate that was asked for is the one that pairs with it by name. */
  isPaired: boolean;
}

interface Compared extends Pick<Expanded, 'model' | 'path'> {
  /** `reworded` is the same protocol from another text. */
  found: 'same' | 'reworded' | 'stale' | 'foreign' | 'missing';
  /** The parameters that have another value in the file than now, if any do. */
  values?: { saved: string; now: string };
}

/** The model's protocol, and how the file at `path` compares with it. */
async function compare({ file, certificate, settings, limits, timeout }: Request): Promise<Compared> {
  const path = expansionPath(file, certificate);
  const old = readExpansion(path);
  const model = await expandFile(file, { set: settings ?? old?.origin.settings, limits, timeout });
  if (!old) return { model, path, found: existsSync(path) ? 'foreign' : 'missing' };
  if (JSON.stringify(old.document) === JSON.stringify(model.document)) return { model, path, found: 'same' };
  if (sameButForOrigin(old.document, model.document)) return { model, path, found: 'reworded' };
  const [before, after] = [recordedValues(old.document), recordedValues(model.document)];
  const saved = before.filter((value) => !after.includes(value)).join(', ');
  const now = after.filter((value) => !before.includes(value)).join(', ');
  return { model, path, found: 'stale', values: saved && now ? { saved, now } : undefined };
}

/**
 * Runs a model, and refuses it if its expansion would replace anything but an earlier one. Nothing is written yet, since
 * the expansion must not change before its certificate does.
 */
export async function prepareExpansion(request: Request, force: boolean): Promise<NewExpansion> {
  const { model, path, found, values } = await compare(request);
  const onlyNew = `is where the expansion of ${request.file} goes, and was written or edited by hand`;
  const output = sparing(model, { path, kind: 'expansion', inputs: [request.file], force, onlyNew });
  const state = found === 'same' ? 'kept' : 'written';
  const changes = found !== 'same' && found !== 'reworded';
  const warnings = values ? [`${path} had ${values.saved}, and now has ${values.now}; -o keeps each size apart`] : [];
  const paired = certificatePath(path);
  const isPaired = request.certificate !== undefined && resolve(request.certificate) === resolve(paired);
  if (found === 'stale' && !isPaired && isFile(paired))
    warnings.push(`${paired} is for the protocol that ${path} had before; -o NAME.cert.json leaves both alone`);
  const content = { output, text: textFor(model, path), unlessSame: true };
  return { model, path, state, warnings, changes, isPaired, content };
}

/** A file that says the same is kept as it is, even if a checkout has changed its line endings. */
function textFor({ document }: Model, path: string): string {
  const saved = textOf(path) ?? '';
  const text = protocolText(document);
  try {
    return JSON.stringify(JSON.parse(saved)) === JSON.stringify(document) ? saved : text;
  } catch {
    return text;
  }
}

/** Runs a model, and refuses to go on unless its expansion on disk, which is what an auditor gets, says the same. */
export async function requireCurrentExpansion(request: Request): Promise<Expanded> {
  const { model, path, found, values } = await compare(request);
  if (found === 'same') return { model, path, state: 'current', warnings: [] };
  if (found === 'reworded') {
    const [saved, now] = [readExpansion(path)?.origin, originOf(model.document)].map((origin) => origin?.digests);
    const edited = `the text has changed, though not the protocol; fifocert prove --update --run-models ${path} records that`;
    return { model, path, state: 'current', warnings: isDeepStrictEqual(saved, now) ? [] : [edited] };
  }
  const faults = {
    stale: values ? `has ${values.saved}, not ${values.now}` : 'is stale: the model now gives another protocol',
    foreign: 'is stale: it was written or edited by hand',
    missing: 'is missing',
  };
  throw new InputError(request.file, '', `its expansion ${path} ${faults[found]}; fifocert prove writes it`);
}
