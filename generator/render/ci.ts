// Outcomes in the forms that CI systems read.
import { printable } from '../../shared/errors.js';
import type { Located, Outcome } from './outcome.js';
import { escapeMarkup } from './markup.js';

export interface Summary {
  files: number;
  proved: number;
  refuted: number;
  unknown: number;
  rejected: number;
  errors: number;
}

export function summarise(outcomes: Outcome[]): Summary {
  const summary = { files: outcomes.length, proved: 0, refuted: 0, unknown: 0, rejected: 0, errors: 0 };
  for (const { claims, error } of outcomes) {
    for (const { result } of claims) summary[result.verdict]++;
    if (error) summary.errors++;
  }
  return summary;
}

/** A suite for each file and a case for each claim. Anything but `proved` fails. */
export function junit(outcomes: Outcome[]): string {
  const suites = outcomes.flatMap(({ file, claims, error, seconds }) => {
    const name = escapeMarkup(file);
    const cases = claims.map(({ result, lines, line }) => {
      const start = `<testcase classname="${name}" name="${escapeMarkup(result.name)}" file="${name}"${line ? ` line="${line}"` : ''}`;
      if (result.verdict === 'proved') return `${start}/>`;
      const details = lines.map(escapeMarkup);
      return `${start}><failure type="${result.verdict}" message="${details[0]}">${details.join('\n')}</failure></testcase>`;
    });
    if (error)
      cases.push(
        `<testcase classname="${name}" name="input" file="${name}"><error message="${escapeMarkup(error.message)}"/></testcase>`,
      );
    const failures = claims.filter(({ result }) => result.verdict !== 'proved').length;
    const counts = `tests="${cases.length}" failures="${failures}" errors="${error ? 1 : 0}" time="${seconds}"`;
    return [`  <testsuite name="${name}" ${counts}>`, ...cases.map((line) => `    ${line}`), '  </testsuite>'];
  });
  const { proved, refuted, unknown, rejected, errors } = summarise(outcomes);
  const failures = refuted + unknown + rejected;
  const root = `<testsuites name="fifocert" tests="${proved + failures + errors}" failures="${failures}" errors="${errors}">`;
  return ['<?xml version="1.0" encoding="UTF-8"?>', root, ...suites, '</testsuites>', ''].join('\n');
}

const encode = (text: string, special: RegExp): string =>
  printable(text).replace(special, (char) => `%${char.charCodeAt(0).toString(16).toUpperCase()}`);

function command(level: string, { file, line }: Omit<Located, 'message'>, title: string, lines: string[]): string {
  const property = (text: string): string => encode(text, /[%:,]/g);
  const message = lines.map((text) => encode(text, /%/g)).join('%0A');
  return `::${level} file=${property(file)},${line ? `line=${line},` : ''}title=${property(title)}::${message}`;
}

/** GitHub workflow commands, which show each failure at its line in a pull request. */
export function annotations({ file, claims, warnings, error }: Outcome): string[] {
  const failed = claims.filter(({ result }) => result.verdict !== 'proved');
  return [
    ...(error ? [command('error', error, 'fifocert', [error.message])] : []),
    ...failed.map(({ result, lines, line }) =>
      command('error', { file, line }, `${result.name} is ${result.verdict}`, lines.slice(0, 60)),
    ),
    ...warnings.slice(0, 10).map((warning) => command('warning', warning, 'fifocert', [warning.message])),
  ];
}
