// The expansion of a model, as a file beside its certificate.
import { existsSync } from 'node:fs';
import { InputError } from '../../shared/errors.js';
import type { Limits } from '../../shared/limits.js';
import { expandFile } from '../authoring/load.js';
import { protocolText } from '../formats/json-writer.js';
import type { Model } from '../formats/model.js';
import type { Settings } from '../formats/origin.js';
import { readExpansion } from './batch/model-files.js';
import { expansionPath } from './batch/pairing.js';
import { type Output, writeOutput } from './output.js';

export interface Request {
  file: string;
  certificate: string | undefined;
  /** Without any, those that the expansion on disk was made with. */
  settings: Settings | undefined;
  limits: Limits;
  timeout: number;
}

export type Expanded = { model: Model; path: string; state: 'written' | 'kept' | 'current' };

/** The model's protocol, and how the file at `path` compares with it. */
async function compare({ file, certificate, settings, limits, timeout }: Request): Promise<Compared> {
  const path = expansionPath(file, certificate);
  const old = readExpansion(path);
  const model = await expandFile(file, { set: settings ?? old?.origin.settings, limits, timeout });
  const same = JSON.stringify(old?.document) === JSON.stringify(model.document);
  return { model, path, found: same ? 'same' : old ? 'stale' : existsSync(path) ? 'foreign' : 'missing' };
}
type Compared = Omit<Expanded, 'state'> & { found: 'same' | 'stale' | 'foreign' | 'missing' };

/** Runs a model and saves its expansion, which replaces nothing but an earlier one. */
export async function saveExpansion(request: Request, force: boolean): Promise<Expanded> {
  const { model, path, found } = await compare(request);
  if (found === 'same') return { model, path, state: 'kept' };
  const onlyNew = `is where the expansion of ${request.file} goes, and was written or edited by hand`;
  const output: Output = { path, kind: 'protocol', inputs: [request.file], force: force || found === 'stale', onlyNew };
  writeOutput(output, protocolText(model.document));
  return { model, path, state: 'written' };
}

/** Runs a model, and refuses to go on unless its expansion on disk, which is what an auditor gets, says the same. */
export async function requireCurrentExpansion(request: Request): Promise<Expanded> {
  const { model, path, found } = await compare(request);
  if (found === 'same') return { model, path, state: 'current' };
  const faults = {
    stale: 'is stale: the model now gives another protocol',
    foreign: 'is stale: it was written or edited by hand',
    missing: 'is missing',
  };
  throw new InputError(request.file, '', `its expansion ${path} ${faults[found]}; fifocert prove writes it`);
}
