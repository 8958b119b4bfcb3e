import type { Argv } from 'yargs';
import manifest from '../../package.json' with { type: 'json' };
import { InputError, unknownName } from '../../shared/errors.js';
import { Arguments } from './arguments.js';
import { type Command, type CommandName, COMMANDS } from './commands.js';

const EXIT_CODES = 'Exit codes: 0 proved, 1 refuted, 2 bad input, 3 unknown, 4 rejected, 70 internal error.';
const HELP = ['--help', '-h'];

const isCommand = (name: string): name is CommandName => Object.hasOwn(COMMANDS, name);

/**
 * Rewrites the three forms that yargs reads otherwise than getopt does. It takes `-ofile` for five options, lets a flag
 * swallow an operand `true` or `false`, and strips the quotation marks from `--claim='x'`.
 */
function spelledOut(args: string[]): string[] {
  const options = Object.values<Command>(COMMANDS).flatMap((command) => Object.entries(command.options));
  const end = args.includes('--') ? args.indexOf('--') : args.length;
  const rewrite = (arg: string): string[] => {
    for (const [key, { type, short }] of options) {
      if (type === 'boolean' && arg === `--${key}`) return [`--${key}=true`];
      if (short && new RegExp(`^-${short}[^=]`).test(arg)) return rewrite(`--${key}=${arg.slice(2)}`);
    }
    return /^(--[\w-]+)=(['"][^]*)$/.exec(arg)?.slice(1) ?? [arg];
  };
  return [...args.slice(0, end).flatMap(rewrite), ...args.slice(end)];
}

function configure(parser: Argv, name: CommandName): void {
  const { operands, describe, options }: Command = COMMANDS[name];
  parser.usage(`$0 ${name} ${operands} [options]\n\n${describe}.`);
  for (const [key, { type, short, choices, describe: text }] of Object.entries(options)) {
    parser.option(key, { type, alias: short, choices, describe: text, requiresArg: type === 'string' });
  }
}

/** Gives the text to print for `--help` and `--version`. */
export async function parseCommandLine(args: string[]): Promise<Arguments | string> {
  const { default: yargs } = await import('yargs');
  const parser = yargs()
    .scriptName('fifocert')
    .locale('en')
    .version(manifest.version)
    .parserConfiguration({ 'camel-case-expansion': false, 'parse-positional-numbers': false, 'dot-notation': false })
    .epilogue(EXIT_CODES)
    .wrap(Math.min(110, process.stdout.columns ?? 110));
  // yargs takes a last operand `help` for the option, but after a command it is the name of a file.
  if (isCommand(args[0]) && args.includes('help') && !args.some((arg) => HELP.includes(arg))) parser.help(false);
  else parser.alias('help', 'h');
  // yargs lays out the help of every subcommand that it runs, which takes longer than most proofs.
  if (isCommand(args[0])) configure(parser, args[0]);
  else {
    parser.usage(
      '$0 COMMAND ...\n\nProves that protocols over unbounded FIFO channels cannot deadlock or reach a bad state.',
    );
    for (const name of Object.keys(COMMANDS) as CommandName[])
      parser.command(name, COMMANDS[name].describe, (builder) => configure(builder.epilogue(EXIT_CODES), name));
  }

  let [printed, failure] = ['', ''];
  const parsed = await parser.parseAsync(spelledOut(args), {}, (error, _, output) => {
    [printed, failure] = [output, error?.message ?? ''];
  });
  const [name, ...operands] = parsed._.map(String);
  const known = isCommand(name);
  const refuse = (reason: string): never => {
    throw new InputError('usage', '', `${reason.replace(/\s+/g, ' ')} (see fifocert ${known ? `${name} ` : ''}--help)`);
  };
  if (failure) refuse(failure);
  if (printed) return printed;
  if (name === undefined) refuse(`name a command: ${Object.keys(COMMANDS).join(', ')}`);
  if (!known) refuse(unknownName('command', name, Object.keys(COMMANDS)));

  const { options, least, most, operands: expected }: Command = COMMANDS[name as CommandName];
  const shorts = Object.values(options).map(({ short }) => short);
  const values: Record<string, unknown> = {};
  for (const [key, value] of Object.entries(parsed)) {
    if (key === '_' || key === '$0' || shorts.includes(key)) continue;
    if (!Object.hasOwn(options, key))
      refuse(
        unknownName(
          'option',
          `--${key}`,
          Object.keys(options).map((option) => `--${option}`),
        ),
      );
    const given = [value].flat();
    if (given.some((item) => typeof item !== options[key].type)) refuse(`--${key} needs a value`);
    values[key] = options[key].multiple ? given : given.at(-1);
  }
  if (operands.length < least || operands.length > most) refuse(`fifocert ${name} ${expected}`);
  if ([...operands, values.hint].filter((file) => file === '-').length > 1)
    refuse('only one file can be standard input');
  return new Arguments({ command: name as CommandName, operands, values });
}
