// Tells TypeScript models and their expansions from other files, without running anything.
import { readFileSync, statSync } from 'node:fs';
import type { ProtocolDocument } from '../../../shared/documents.js';
import { DEFAULT_LIMITS } from '../../../shared/limits.js';
import { decodeText } from '../../../shared/text.js';
import { importsLibrary, MODEL_EXTENSION } from '../../authoring/load.js';
import { type Origin, originOf } from '../../formats/origin.js';
import { identify } from '../../formats/registry.js';

/** Nothing if the file is no regular one or cannot be read, which whoever needs it reports. */
export function textOf(file: string): string | undefined {
  try {
    const stats = statSync(file);
    return stats.isFile() && stats.size <= DEFAULT_LIMITS.bytes ? decodeText(readFileSync(file)) : undefined;
  } catch {
    return undefined;
  }
}

/** Whether a file that the user has named is to be taken for a model. A protocol is one under any name. */
export function isModelFile(file: string): boolean {
  return MODEL_EXTENSION.test(file) && identify(textOf(file) ?? '', file).kind !== 'protocol';
}

/** Whether a file of a folder is a model, rather than a part of one or another program. */
export function exportsModel(file: string): boolean {
  const text = MODEL_EXTENSION.test(file) ? (textOf(file) ?? '') : '';
  return importsLibrary(text) && /^\s*export\s+(default\b|\{[^}]*\bdefault\b)/m.test(text);
}

/** What a file holds, if that is an expansion which nobody has edited. */
export function readExpansion(file: string): { document: ProtocolDocument; origin: Origin } | undefined {
  const text = textOf(file);
  if (!text?.includes('Expanded by fifocert')) return undefined;
  try {
    const document = JSON.parse(text) as ProtocolDocument;
    const origin = originOf(document);
    return origin && { document, origin };
  } catch {
    return undefined;
  }
}
