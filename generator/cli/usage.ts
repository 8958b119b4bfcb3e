// From the words of a command line to the arguments of one command.
import manifest from '../../package.json' with { type: 'json' };
import { InputError, unknownName } from '../../shared/errors.js';
import { Arguments } from './arguments.js';
import { type Command, type CommandName, COMMANDS, GENERAL_OPTIONS } from './commands.js';
import { type Flag, isOn, type Refuse, splitCommandLine, valuesOf } from './flags.js';
import { helpText } from './help.js';

const YES_OR_NO = /^(true|false|yes|no|on|off|0|1)$/i;

const isCommand = (name: string): name is CommandName => Object.hasOwn(COMMANDS, name);

/** Whether the command line asks for JSON, even if it is faulty in other ways. */
export const asksForJson = (args: string[]): boolean => isOn(splitCommandLine(args).flags, 'json');

/**
 * Gives the text to print for `--help` and `--version`. `exists` says whether a file is there, which tells an operand
 * named `false` from a value that was meant for the switch before it.
 */
export async function parseCommandLine(
  args: string[],
  exists: (file: string) => boolean = () => true,
): Promise<Arguments | string> {
  const { flags, operands: words } = splitCommandLine(args);
  const [name, ...operands] = words;
  if (name === 'help' || isOn(flags, 'help')) return helpText(words.find(isCommand));
  if (isOn(flags, 'version')) return manifest.version;

  const refuse: Refuse = (reason) => {
    throw new InputError('usage', '', `${reason} (see fifocert ${isCommand(name) ? `${name} ` : ''}--help)`);
  };
  if (name === undefined) refuse(`name a command: ${Object.keys(COMMANDS).join(', ')}`);
  if (!isCommand(name)) refuse(unknownName('command', name, Object.keys(COMMANDS)));

  const { options, least, most, operands: expected }: Command = COMMANDS[name];
  const values = valuesOf(flags, { ...options, ...GENERAL_OPTIONS }, refuse);
  refuseDetachedValues(flags, exists, refuse);
  if (operands.length < least || operands.length > most) refuse(`fifocert ${name} ${expected}`);
  if ([...operands, values.hint].filter((file) => file === '-').length > 1)
    refuse('only one file can be standard input');
  return new Arguments({ command: name, operands, values });
}

/** `--force false` would turn the switch on, and do its work on the other files before it missed the file `false`. */
function refuseDetachedValues(flags: Flag[], exists: (file: string) => boolean, refuse: Refuse): void {
  for (const { name, written, followedBy = '' } of flags) {
    if (!YES_OR_NO.test(followedBy) || exists(followedBy)) continue;
    refuse(`${written} takes no value, and there is no file ${followedBy}; write --${name} or --no-${name}`);
  }
}
