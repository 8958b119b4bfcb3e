import { InputError } from '../../shared/errors.js';
import { type Limits, limitsFromFlags } from '../../shared/limits.js';
import { type Command, type CommandName, COMMANDS } from './commands.js';

/** A command line that has passed the checks of its command. */
export class Arguments {
  readonly limits: Limits;

  constructor(
    readonly command: CommandName,
    readonly operands: string[],
    private readonly values: Record<string, unknown>,
  ) {
    this.limits = limitsFromFlags(values);
  }

  get claims(): string[] | undefined {
    return this.values.claim as string[] | undefined;
  }

  flag(name: string): boolean {
    return this.values[name] === true;
  }

  text(name: string): string | undefined {
    if (this.values[name] === '') throw new InputError(`--${name}`, '', 'needs a value');
    return this.values[name] as string | undefined;
  }

  positive(name: string, standard: number, whole = true): number {
    const value = Number(this.text(name) ?? standard);
    if (value > 0 && (whole ? Number.isSafeInteger(value) : Number.isFinite(value))) return value;
    throw new InputError(`--${name}`, '', `must be a positive ${whole ? 'whole ' : ''}number`);
  }
}

/**
 * Reads a well-formed command line, and gives nothing for any other. Loading yargs takes longer than proving a small
 * protocol, so it is kept for help and for saying what is wrong.
 */
export function parseQuickly([name, ...args]: string[]): Arguments | undefined {
  if (!Object.hasOwn(COMMANDS, name)) return undefined;
  const { options, least, most }: Command = COMMANDS[name as CommandName];
  let parsed;
  try {
    parsed = process.getBuiltinModule('node:util').parseArgs({ args, options, allowPositionals: true });
  } catch {
    return undefined;
  }
  const { values, positionals } = parsed;
  const chosen = Object.entries(values).every(
    ([key, value]) => options[key].choices?.includes(value as string) ?? true,
  );
  const counted = positionals.length >= least && positionals.length <= most;
  return chosen && counted ? new Arguments(name as CommandName, positionals, values) : undefined;
}
