// The protocol that a command line names, and what it asks of it.
import { InputError } from '../../shared/errors.js';
import type { Limits } from '../../shared/limits.js';
import { expandFile } from '../authoring/load.js';
import { load, type Model } from '../formats/model.js';
import type { Settings } from '../formats/origin.js';
import type { Arguments } from './arguments.js';
import { isModelFile } from './batch/model-files.js';
import { requireCurrentExpansion } from './expansion.js';

/** `Arguments` and a `Job` both say this. */
export interface Asked {
  limits: Limits;
  /** Which protocol of a Scribble file. */
  protocol: string | undefined;
  /** What `--set` gives to a TypeScript model. */
  settings: Settings | undefined;
  claims: string[] | undefined;
  all: boolean;
}

/** Reads a file as data, whatever it holds. */
export function loadData(file: string, { limits, protocol, settings }: Asked): Promise<Model> {
  if (settings) throw new InputError('--set', '', `${file} is not a TypeScript model, so it has no parameters`);
  return load(file, limits, { protocol });
}

/** A TypeScript model is one protocol, so there is none for `--protocol` to pick. */
export function refuseProtocolOfModel(file: string, { protocol }: Asked): void {
  if (protocol !== undefined)
    throw new InputError(file, '', '--protocol picks one protocol of a Scribble file, but this is a TypeScript model');
}

/** Reads an operand of a command that saves no expansion. A TypeScript model is run, since it is named. */
export async function loadModel(file: string, args: Arguments): Promise<Model> {
  if (!isModelFile(file)) return loadData(file, args);
  refuseProtocolOfModel(file, args);
  const { command, operands, settings, limits, seconds: timeout } = args;
  if (command === 'explain' || command === 'report')
    return (await requireCurrentExpansion({ file, certificate: operands[1], settings, limits, timeout })).model;
  return expandFile(file, { set: settings, limits, timeout });
}
