import { RULES } from '../../checker/index.js';
import { InputError, quote } from '../../shared/errors.js';
import { DEFAULT_LIMITS, type Limits, limitsFromFlags } from '../../shared/limits.js';
import type { Settings } from '../formats/origin.js';
import { DEFAULT_TIMEOUT } from '../support/options.js';
import type { CommandName } from './commands.js';

/** A command line that has passed the checks of its command, as plain data. */
export interface CommandLine {
  command: CommandName;
  operands: string[];
  values: Record<string, unknown>;
}

export class Arguments {
  readonly command: CommandName;
  readonly operands: string[];
  readonly limits: Limits;

  constructor(readonly line: CommandLine) {
    this.command = line.command;
    this.operands = line.operands;
    this.limits = limitsFromFlags(line.values);
  }

  get claims(): string[] | undefined {
    return this.line.values.claim as string[] | undefined;
  }

  get all(): boolean {
    return this.flag('all');
  }

  get protocol(): string | undefined {
    return this.text('protocol');
  }

  get settings(): Settings | undefined {
    const pairs = (this.line.values.set as string[] | undefined)?.map((pair): [string, string] => {
      const [, name, value] = /^([^=]+)=(.*)$/s.exec(pair) ?? [];
      if (name === undefined) throw new InputError('--set', '', `expected NAME=VALUE, found ${quote(pair)}`);
      return [name, value];
    });
    return pairs && Object.fromEntries(pairs);
  }

  /** The checker's rules that a verdict may rest on. */
  get rules(): string[] | undefined {
    const rules = (this.line.values.rules as string[] | undefined)?.flatMap((list) => list.split(','));
    const stranger = rules?.find((rule) => !RULES.some((known) => known === rule));
    if (stranger === undefined) return rules;
    throw new InputError('--rules', '', `${quote(stranger)} is not one of ${RULES.join(', ')}`);
  }

  /** The budget for one protocol. `check` is bounded by its limits, and its time only keeps pace with them. */
  get seconds(): number {
    if (this.command !== 'check') return this.positive('timeout', DEFAULT_TIMEOUT, false);
    const { bytes, work } = this.limits;
    return Math.ceil(DEFAULT_TIMEOUT * Math.max(1, bytes / DEFAULT_LIMITS.bytes, work / DEFAULT_LIMITS.work));
  }

  /** Whether the command looks for answers, so that `unknown` is one that it can give. */
  get searches(): boolean {
    return ['prove', 'certify', 'analyze'].includes(this.command) && !this.flag('skeleton');
  }

  flag(name: string): boolean {
    return this.line.values[name] === true;
  }

  text(name: string): string | undefined {
    if (this.line.values[name] === '') throw new InputError(`--${name}`, '', 'needs a value');
    return this.line.values[name] as string | undefined;
  }

  positive(name: string, standard: number, whole = true): number {
    const value = Number(this.text(name) ?? standard);
    if (value > 0 && (whole ? Number.isSafeInteger(value) : Number.isFinite(value))) return value;
    throw new InputError(`--${name}`, '', `must be a positive ${whole ? 'whole ' : ''}number`);
  }
}
