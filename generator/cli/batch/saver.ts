// Saves the certificates of one job as they come, and says in its outcome what became of them.
import { rmSync } from 'node:fs';
import { InputError } from '../../../shared/errors.js';
import type { Model } from '../../formats/model.js';
import { certificateText, EMPTY_CERTIFICATE } from '../../certificate/text.js';
import type { Outcome } from '../../render/outcome.js';
import { CertificateFile, save, type Saving } from '../certificate-file.js';
import type { NewExpansion } from '../expansion.js';
import { besidePath, type Merged, NO_ANSWERS, type OldAnswers } from '../old-answers.js';
import { isStream } from '../output.js';
import type { Interim } from '../runner/messages.js';
import { isFile } from './files.js';
import type { Job } from './job.js';

/** What a job has to save: a new certificate, or that the old one stays. */
export type ToSave = Merged | 'kept';

export class Saver {
  /** Missing for a protocol on standard input whose certificate has no name. */
  private readonly file: CertificateFile | undefined;
  private old: OldAnswers = NO_ANSWERS;
  /** What was last written. */
  private written: ToSave | undefined;

  /** Refuses an output that may not be written. */
  constructor(
    private readonly job: Job,
    model: Model,
    private readonly expansion?: NewExpansion,
  ) {
    const { certificate: path, file, hint, force } = job;
    const inputs = hint === undefined ? [file] : [file, hint];
    if (path !== undefined)
      this.file = new CertificateFile(model, { path, kind: 'certificate', inputs, force }, expansion);
  }

  async readOld(): Promise<OldAnswers> {
    this.old = (await this.file?.readOld(this.job.limits)) ?? NO_ANSWERS;
    return this.old;
  }

  /** What stands before anything is found. A model that has no files yet gets them, as it would if its search just ended. */
  begin(outcome: Outcome): Interim {
    if (!this.expansion?.isPaired || isFile(this.job.certificate!)) return { outcome };
    return this.later(outcome, { text: certificateText(EMPTY_CERTIFICATE), apart: false });
  }

  /** Saves what a search has decided so far. A stream takes only one certificate, so that is left to the command. */
  checkpoint(outcome: Outcome, what: ToSave): Interim {
    const { certificate: path } = this.job;
    if (path !== undefined && isStream(path)) return this.later(outcome, what);
    return { outcome: this.write(outcome, what) };
  }

  /** Saves now. A failure goes into the outcome, whose verdicts stand. */
  write(outcome: Outcome, what: ToSave): Outcome {
    if (!this.file) return { ...outcome, saved: 'not written' };
    try {
      if (what !== this.written) save(this.savingFor(what));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return this.failed(outcome, error.message);
    }
    if (isApart(this.written) && !isApart(what)) rmSync(besidePath(this.job.certificate!), { force: true });
    this.written = what;
    return this.saved(outcome, what);
  }

  private later(outcome: Outcome, what: ToSave): Interim {
    return { outcome: this.saved(outcome, what), unsaved: { saving: this.savingFor(what), outcome } };
  }

  private savingFor(what: ToSave): Saving {
    if (what === 'kept') return this.file!.keeping(this.old);
    return what.apart ? this.file!.beside(this.old, what.text) : this.file!.replacing(what.text);
  }

  private saved(outcome: Outcome, what: ToSave): Outcome {
    const { certificate: path, file } = this.job;
    const { expansion } = this;
    const warnings = expansion?.warnings.map((message) => ({ message, file })) ?? [];
    return {
      ...outcome,
      certificate: isApart(what) ? besidePath(path!) : path,
      saved: what === 'kept' ? 'kept' : 'written',
      expansion: expansion && { ...outcome.expansion!, state: expansion.state },
      warnings: [...warnings, ...outcome.warnings],
    };
  }

  private failed(outcome: Outcome, message: string): Outcome {
    const { optional, file } = this.job;
    // An expansion that is out of date would mislead whoever reads it, so that is always an error.
    if (!optional || this.expansion?.state === 'written')
      return { ...outcome, saved: 'not written', error: { message, file }, exit: 2 };
    const warning = { message: `${message}; name another file with -o`, file };
    return { ...outcome, saved: 'not written', warnings: [warning, ...outcome.warnings] };
  }
}

const isApart = (what: ToSave | undefined): boolean => typeof what === 'object' && what.apart;
