// How `prove` and `certify` save a certificate, and with it the expansion of a TypeScript model.
import type { Limits } from '../../shared/limits.js';
import type { Model } from '../formats/model.js';
import type { NewExpansion } from './expansion.js';
import { besidePath, type OldAnswers, readOldAnswers } from './old-answers.js';
import { type Content, type Output, sparing, writeTogether } from './output.js';

/** Files to be written, in groups that change together. It is plain data, so that another process can write them. */
export type Saving = Content[][];

export function save(saving: Saving): void {
  for (const group of saving) writeTogether(group);
}

/** Where a certificate goes. Making one refuses an output that may not be written. */
export class CertificateFile {
  private readonly output: Output;

  constructor(
    private readonly model: Model,
    output: Output,
    private readonly expansion?: NewExpansion,
  ) {
    const inputs = expansion ? [...output.inputs, expansion.path] : output.inputs;
    this.output = sparing(model, { ...output, inputs });
  }

  readOld(limits: Limits): Promise<OldAnswers> {
    const replaced = this.expansion?.isPaired === true && this.expansion.changes;
    return readOldAnswers(this.model, this.output.path, limits, replaced);
  }

  /** What replaces the old certificate. */
  replacing(text: string): Saving {
    return this.withExpansion({ output: this.output, text });
  }

  /** What saves the expansion alone. If that replaces another run's, the certificate is put back as it was read. */
  keeping({ text }: OldAnswers): Saving {
    const { expansion, output } = this;
    if (expansion?.isPaired && text !== undefined)
      return [[expansion.content, { output, text, unlessSame: true, onlyFollows: true }]];
    return expansion?.state === 'written' ? [[expansion.content]] : [];
  }

  /** What puts a certificate beside the old one. */
  beside(old: OldAnswers, text: string): Saving {
    return [...this.keeping(old), [{ output: { ...this.output, path: besidePath(this.output.path) }, text }]];
  }

  private withExpansion(certificate: Content): Saving {
    const { expansion } = this;
    if (!expansion) return [[certificate]];
    return expansion.isPaired ? [[expansion.content, certificate]] : [[expansion.content], [certificate]];
  }
}
