// The command line as data, from which it is read and its help is written.
import { DEFAULT_TIMEOUT, RULES } from '../support/options.js';

export interface Option {
  type: 'string' | 'boolean';
  describe: string;
  short?: string;
  /** Whether every use counts. Otherwise the last one does. */
  multiple?: boolean;
  /** Whether a second value is refused, since the first names an input that would be passed over in silence. */
  once?: boolean;
  choices?: readonly string[];
}

export interface Command {
  /** The operands, as the help shows them. */
  operands: string;
  least: number;
  most: number;
  describe: string;
  options: Record<string, Option>;
}

const text = (describe: string, more: Partial<Option> = {}): Option => ({ type: 'string', describe, ...more });
const flag = (describe: string): Option => ({ type: 'boolean', describe });
const force = { force: flag('Replace a file even if it holds another protocol, or another kind of thing') };
const output = (what: string): Record<string, Option> => ({
  output: text(`Where to write ${what}; - is standard output`, { short: 'o' }),
  ...force,
});

const protocol = {
  protocol: text('Which protocol of a Scribble file to read', { once: true }),
  set: text('NAME=VALUE: a parameter of a TypeScript model; may be repeated', { multiple: true }),
};
const claim = {
  claim: text('Take only this claim; may be repeated', { multiple: true }),
  all: flag('Add the six default built-in claims'),
};
const json = { json: flag('Print one JSON object') };
const timeout = { timeout: text(`Seconds for each protocol, in all (default ${DEFAULT_TIMEOUT})`) };
const limits = {
  'max-bytes': text('Limit on the size of a file'),
  'max-depth': text('Limit on nesting'),
  'max-work': text("Limit on the checker's steps"),
};
const batch = {
  'run-models': flag('Run the TypeScript models in folders, which are code, and not only those that are named'),
  jobs: text('How many files to work on at once (default 1)', { short: 'j' }),
  shard: text('i/n: take only the i-th of n shares of the files', { once: true }),
  junit: text('Write JUnit XML to this file'),
  github: flag('Print GitHub annotations'),
  strict: flag('Exit with 2 rather than 0 if there is a warning'),
};

/** These go with any command, or with none. */
export const GENERAL_OPTIONS: Record<string, Option> = {
  help: { ...flag('Show help'), short: 'h' },
  version: flag('Show version number'),
};

export const COMMANDS = {
  prove: {
    operands: 'MODEL|FOLDER...',
    least: 1,
    most: Infinity,
    describe: 'Decide the claims of protocols and write their certificates',
    options: {
      ...output('the certificate (default: beside the model)'),
      ...protocol,
      ...claim,
      ...timeout,
      rule: text('The kind of proof: Thm 9.4, Thm 8.5, or whatever works', { choices: RULES }),
      hint: text('A table of channel expressions to start from', { once: true }),
      update: flag('Keep what the existing certificates still decide, and search only for the rest'),
      stats: flag('Say which search settled each claim, and where the time and memory went'),
      ...json,
      ...batch,
      ...limits,
    },
  },
  check: {
    operands: 'MODEL CERT | MODEL|FOLDER...',
    least: 1,
    most: Infinity,
    describe: 'Check certificates against their protocols',
    options: {
      ...protocol,
      ...claim,
      rules: text("A,B: reject what rests on any other of the checker's rules", { multiple: true }),
      ...json,
      ...batch,
      ...force,
      ...limits,
    },
  },
  convert: {
    operands: 'MODEL',
    least: 1,
    most: 1,
    describe: 'Write a protocol in another format',
    options: {
      ...output('the result (default: standard output)'),
      to: text('The format (default: by the extension, else json)', {
        choices: ['json', 'dot', 'mermaid', 'scm', 'promela'],
      }),
      bound: text('The capacity of each Promela channel (default 4)'),
      ...protocol,
      ...claim,
      ...timeout,
      ...limits,
    },
  },
  certify: {
    operands: 'MODEL [TABLE]',
    least: 1,
    most: 2,
    describe: 'Complete a table of channel expressions to a certificate',
    options: {
      ...output('the certificate (default: beside the model) or the skeleton'),
      skeleton: flag('Write the entries that are enough, to be filled in'),
      channel: text('With --skeleton: the one channel that a Thm 8.5 table keeps', { once: true }),
      ...protocol,
      ...claim,
      ...timeout,
      ...json,
      ...limits,
    },
  },
  explain: {
    operands: 'MODEL [CERT]',
    least: 1,
    most: 2,
    describe: 'Print a certificate as tables of channel expressions',
    options: {
      ...output('the tables (default: standard output)'),
      enough: flag('Print only the entries from which certify can compute the rest'),
      ...protocol,
      ...claim,
      ...timeout,
      ...limits,
    },
  },
  analyze: {
    operands: 'MODEL',
    least: 1,
    most: 1,
    describe: 'Find stable states, arrivals, channel bounds and more',
    options: {
      save: text('Write the answers as claims to this protocol file, with its certificate'),
      ...force,
      ...protocol,
      ...timeout,
      ...json,
      ...limits,
    },
  },
  report: {
    operands: 'MODEL [CERT]',
    least: 1,
    most: 2,
    describe: 'Write a self-contained HTML page',
    options: { ...output('the page (default: beside the model)'), ...protocol, ...claim, ...timeout, ...limits },
  },
} satisfies Record<string, Command>;

export type CommandName = keyof typeof COMMANDS;
