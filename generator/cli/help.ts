// The text of `--help`. yargs only lays it out: it reads no command line, since it guesses at what a value means.
import { type Command, type CommandName, COMMANDS, GENERAL_OPTIONS } from './commands.js';

const PURPOSE = 'Proves that protocols over unbounded FIFO channels cannot deadlock or reach a bad state.';
const EXIT_CODES = 'Exit codes: 0 proved, 1 refuted, 2 bad input, 3 unknown, 4 rejected, 70 internal error.';
const WIDEST = 110;

/** The help of one command, or the list of all. */
export async function helpText(name?: CommandName): Promise<string> {
  const { default: yargs } = await import('yargs');
  const page = yargs()
    .scriptName('fifocert')
    .locale('en')
    .help(false)
    .version(false)
    .epilogue(EXIT_CODES)
    .wrap(Math.min(WIDEST, process.stdout.columns ?? WIDEST));
  const command: Command | undefined = name && COMMANDS[name];
  if (command) {
    page.usage(`$0 ${name} ${command.operands} [options]\n\n${command.describe}.`);
  } else {
    page.usage(`$0 COMMAND ...\n\n${PURPOSE}`);
    for (const [each, { describe }] of Object.entries(COMMANDS)) page.command(each, describe);
  }
  for (const [key, { type, short, choices, describe }] of Object.entries({ ...GENERAL_OPTIONS, ...command?.options }))
    page.option(key, { type, alias: short, choices, describe });
  return page.getHelp();
}
