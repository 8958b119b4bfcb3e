import manifest from '../../package.json' with { type: 'json' };
import { InputError, unknownName } from '../../shared/errors.js';
import { Arguments } from './arguments.js';
import { type Command, type CommandName, COMMANDS } from './commands.js';

const EXIT_CODES = 'Exit codes: 0 proved, 1 refuted, 2 bad input, 3 unknown, 4 rejected, 70 internal error.';

/** Parses any command line with yargs. Gives the text to print for `--help` and `--version`. */
export async function parseFully(args: string[]): Promise<Arguments | string> {
  const { default: yargs } = await import('yargs');
  const parser = yargs()
    .scriptName('fifocert')
    .usage('$0 COMMAND ...\n\nProves that protocols over unbounded FIFO channels cannot deadlock or reach a bad state.')
    .locale('en')
    .version(manifest.version)
    .alias('help', 'h')
    .parserConfiguration({ 'camel-case-expansion': false, 'parse-positional-numbers': false, 'dot-notation': false })
    .epilogue(EXIT_CODES)
    .wrap(Math.min(110, process.stdout.columns ?? 110));
  for (const [name, { operands, describe, options }] of Object.entries<Command>(COMMANDS)) {
    parser.command(name, describe, (builder) => {
      builder.usage(`$0 ${name} ${operands} [options]\n\n${describe}.`).epilogue(EXIT_CODES);
      for (const [key, { type, short, choices, describe: text }] of Object.entries(options)) {
        builder.option(key, { type, alias: short, choices, describe: text, requiresArg: type === 'string' });
      }
    });
  }

  let [printed, failure] = ['', ''];
  const parsed = await parser.parseAsync(args, {}, (error, _, output) => {
    [printed, failure] = [output, error?.message ?? ''];
  });
  const [name, ...operands] = parsed._.map(String);
  const known = Object.hasOwn(COMMANDS, name);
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
  return new Arguments(name as CommandName, operands, values);
}
