// Splits a command line into flags and operands as getopt does, and gives each flag its value or refuses it.
import { quote, unknownName } from '../../shared/errors.js';
import { type Command, COMMANDS, GENERAL_OPTIONS, type Option } from './commands.js';

/** One use of a flag. */
export interface Flag {
  /** The long name, even if the flag was written in another way. */
  name: string;
  /** The flag as it was written, without its value. */
  written: string;
  /** Nothing if a flag that takes a value has none. A switch has text only if that is neither true nor false. */
  value: string | boolean | undefined;
  /** The operand straight after a switch that was written without a value. */
  followedBy?: string;
}

export type Refuse = (reason: string) => never;

/** Flags may stand before the command, so a name has the same type in every command. */
const OPTIONS = new Map<string, Option>(
  [GENERAL_OPTIONS, ...Object.values<Command>(COMMANDS).map(({ options }) => options)].flatMap(Object.entries<Option>),
);

const NEGATIVE_NUMBER = /^-(\d+(\.\d+)?|\.\d+)$/;
const LOOKS_LIKE_FLAG = /^-\D/;

const isOperand = (arg: string): boolean => arg === '-' || !arg.startsWith('-') || NEGATIVE_NUMBER.test(arg);
const canBeValue = (arg: string | undefined): boolean =>
  arg !== undefined && (isOperand(arg) || !LOOKS_LIKE_FLAG.test(arg));
const isSwitch = (name: string): boolean => OPTIONS.get(name)?.type === 'boolean';

/** Refuses nothing, so that even a faulty command line can ask for help, or for its error as JSON. */
export function splitCommandLine(args: string[]): { flags: Flag[]; operands: string[] } {
  const end = args.includes('--') ? args.indexOf('--') : args.length;
  const rest = args.slice(0, end);
  const flags: Flag[] = [];
  const operands: string[] = [];
  while (rest.length > 0) {
    const arg = rest.shift()!;
    if (isOperand(arg)) operands.push(arg);
    else flags.push(takeFlag(arg, rest));
  }
  return { flags, operands: [...operands, ...args.slice(end + 1)] };
}

/** Reads one flag, and removes its value from `rest` if that is a word of its own. */
function takeFlag(arg: string, rest: string[]): Flag {
  const { written, attached } = splitAtValue(arg);
  const name = longName(written.replace(/^--?/, ''));
  const negated = name.replace(/^no-/, '');
  if (name !== negated && isSwitch(negated) && attached === undefined)
    return { name: negated, written, value: false, followedBy: rest[0] };
  if (isSwitch(name)) {
    if (attached === undefined) return { name, written, value: true, followedBy: rest[0] };
    const isTruthValue = attached === 'true' || attached === 'false';
    return { name, written, value: isTruthValue ? attached === 'true' : attached };
  }
  const takesNext = attached === undefined && OPTIONS.has(name) && canBeValue(rest[0]);
  return { name, written, value: takesNext ? rest.shift() : attached };
}

/** The value in `--output=file`, `-o=file` or `-ofile`. */
function splitAtValue(arg: string): { written: string; attached?: string } {
  const [, written, attached] = /^(--[^=]+)=(.*)$/s.exec(arg) ?? /^(-[^-])(?=.)=?(.*)$/su.exec(arg) ?? [];
  return written === undefined ? { written: arg } : { written, attached };
}

function longName(name: string): string {
  for (const [long, { short }] of OPTIONS) if (short === name) return long;
  return name;
}

/** Whether the last use of a switch turns it on. */
export function isOn(flags: Flag[], name: string): boolean {
  return flags.findLast((flag) => flag.name === name)?.value === true;
}

/** The value of each flag that is given, which must be one of `options`. */
export function valuesOf(flags: Flag[], options: Command['options'], refuse: Refuse): Record<string, unknown> {
  const values: Record<string, unknown> = {};
  for (const flag of flags) {
    const { name, written } = flag;
    if (!Object.hasOwn(options, name)) {
      const known = Object.keys(options).map((option) => `--${option}`);
      refuse(unknownName('option', written, known));
    }
    const option = options[name];
    const value = checkedValue(flag, option, refuse);
    const earlier = values[name];
    if (option.once && earlier !== undefined && earlier !== value) refuse(`--${name} may be given only once`);
    values[name] = option.multiple ? [...((earlier as unknown[] | undefined) ?? []), value] : value;
  }
  return values;
}

function checkedValue({ name, value }: Flag, { type, choices }: Option, refuse: Refuse): string | boolean {
  if (value === undefined) refuse(`Not enough arguments: --${name} needs a value`);
  if (typeof value === 'boolean') return value;
  if (type === 'boolean') refuse(`--${name} takes no value but true or false, found ${quote(value)}`);
  if (choices && !choices.includes(value))
    refuse(`Invalid values: --${name} must be one of ${choices.join(', ')}, found ${quote(value)}`);
  return value;
}
