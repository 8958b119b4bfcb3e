import { convert, type ExportFormat, type ModelLike, parse } from '../../generator/index.ts';
import { type Extras, protocol, range } from './build.ts';

const NASTY = 'a"] */ <b>&amp; \\N #1;\n%%';

/** A protocol in which a machine, a state, a channel and a message have a name full of syntax. */
export const nasty = parse(
  JSON.stringify(protocol({ N: ['N N!N t', 't N?N N'] })).replaceAll('"N"', JSON.stringify(NASTY)),
);

export const machines = (count: number, moves: (at: number) => string[], extras?: Extras) =>
  protocol(Object.fromEntries(range(count).map((at) => [`M${at}`, moves(at)])), extras);

export function warningsFor(model: ModelLike, format: ExportFormat): string[] {
  const warnings: string[] = [];
  convert(model, format, { onWarning: (message) => warnings.push(message) });
  return warnings;
}
