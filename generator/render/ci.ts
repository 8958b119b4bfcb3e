// Outcomes in the forms that CI systems read.
import { describeUnexamined } from '../../checker/index.js';
import { forLog } from '../../shared/errors.js';
import { abridge, clip } from './abridge.js';
import type { Located, Outcome } from './outcome.js';
import { escapeMarkup } from './markup.js';
import { causesFirst } from './stops/order.js';
import { ownNote } from './unexamined.js';
import { isCanAlways } from './violation.js';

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

/** XML parsers refuse a text of ten million bytes. */
const MOST_IN_JUNIT = 1_000_000;

/** What a reader of passing cases could take to mean more than it does. */
function caveats({ claims, ownNotExamined, warnings, expansion }: Outcome): string[] {
  const canAlways = claims.filter(({ result }) => result.verdict === 'proved' && isCanAlways(result));
  const unexamined = claims.length > 0 ? describeUnexamined(claims.map(({ result }) => result)) : [];
  const remarks = [
    ...warnings.map(({ message }) => `warning: ${message}`),
    ...canAlways.map(({ lines }) => lines[0]),
    ...unexamined,
    ...ownNote(ownNotExamined),
    ...(expansion?.notes.map((note) => `note: ${note}`) ?? []),
  ];
  const text = abridge(remarks, MOST_IN_JUNIT).map(escapeMarkup);
  return text.length > 0 ? [`<system-out>${text.join('\n')}</system-out>`] : [];
}

/** A suite for each file and a case for each claim, within Jenkins's schema. Anything but `proved` fails. */
export function junit(outcomes: Outcome[]): string {
  const suites = outcomes.flatMap((outcome) => {
    const { file, protocol, claims, error, seconds } = outcome;
    const name = escapeMarkup(protocol === undefined ? file : `${file} (${protocol})`);
    const cases = claims.map(({ result, lines, file: source = file, line }) => {
      const start = `<testcase classname="${name}" name="${escapeMarkup(result.name)}"`;
      if (result.verdict === 'proved') return `${start}/>`;
      const details = [...abridge(lines, MOST_IN_JUNIT), ...(line ? [`at ${source}:${line}`] : [])].map(escapeMarkup);
      return `${start}><failure type="${result.verdict}" message="${details[0]}">${details.join('\n')}</failure></testcase>`;
    });
    if (error)
      cases.push(
        `<testcase classname="${name}" name="input"><error message="${escapeMarkup(error.message)}"/></testcase>`,
      );
    const failures = claims.filter(({ result }) => result.verdict !== 'proved').length;
    const counts = `tests="${cases.length}" failures="${failures}" errors="${error ? 1 : 0}" time="${seconds.toFixed(3)}" file="${escapeMarkup(file)}"`;
    return [
      `  <testsuite name="${name}" ${counts}>`,
      ...[...cases, ...caveats(outcome)].map((line) => `    ${line}`),
      '  </testsuite>',
    ];
  });
  const { proved, refuted, unknown, rejected, errors } = summarise(outcomes);
  const failures = refuted + unknown + rejected;
  const root = `<testsuites name="fifocert" tests="${proved + failures + errors}" failures="${failures}" errors="${errors}">`;
  return ['<?xml version="1.0" encoding="UTF-8"?>', root, ...suites, '</testsuites>', ''].join('\n');
}

/** GitHub cuts longer messages and titles without a mark, and shows ten warnings for a step. */
const MOST_IN_MESSAGE = 4096;
const MOST_IN_TITLE = 255;
const MOST_WARNINGS = 10;

const encode = (text: string, special: RegExp): string =>
  text.replace(special, (char) => `%${char.charCodeAt(0).toString(16).toUpperCase()}`);

/** Gives the path by which GitHub knows a file, or the empty string if it knows none. */
type PathOf = (file: string) => string;

type Annotation = Omit<Located, 'message'> & { level: 'error' | 'warning'; title: string; lines: string[] };

function command({ level, file, line, title, lines }: Annotation, pathOf: PathOf): string {
  const property = (text: string): string => encode(forLog(text), /[%:,]/g);
  const message = abridge(lines.map(forLog), MOST_IN_MESSAGE)
    .map((text) => encode(text, /%/g))
    .join('%0A');
  const path = pathOf(file);
  const place = path && `file=${property(path)},${line ? `line=${line},` : ''}`;
  return `::${level} ${place}title=${property(title)}::${message}`;
}

function plain(level: Annotation['level'], { message, ...place }: Located): Annotation {
  return { level, ...place, title: 'fifocert', lines: [message] };
}

function titleOf({ name, verdict }: { name: string; verdict: string }, protocol?: string): string {
  const end = ` is ${verdict}`;
  return clip(forLog(protocol === undefined ? name : `${name} of ${protocol}`), MOST_IN_TITLE - end.length) + end;
}

/** GitHub workflow commands, which show each failure at its line in a pull request. */
export function annotations(
  { file, protocol, claims, warnings, error }: Outcome,
  pathOf: PathOf = (path) => path,
): string[] {
  const failed = causesFirst(claims, ({ stops }) => stops).filter(({ result }) => result.verdict !== 'proved');
  const shown = warnings.length > MOST_WARNINGS ? warnings.slice(0, MOST_WARNINGS - 1) : warnings;
  const more = warnings.length - shown.length;
  const rest = more > 0 ? [{ file, message: `and ${more} more warnings, which --json lists` }] : [];
  const failures = failed.map((claim): Annotation => {
    const { result, lines, hint, line } = claim;
    const all = hint ? [...lines, `note: ${hint}`] : lines;
    return { level: 'error', file: claim.file ?? file, line, title: titleOf(result, protocol), lines: all };
  });
  return [
    ...(error ? [plain('error', error)] : []),
    ...failures,
    ...[...shown, ...rest].map((warning) => plain('warning', warning)),
  ].map((annotation) => command(annotation, pathOf));
}
