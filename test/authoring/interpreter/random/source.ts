// Random models as JavaScript source, so that what is printed of a failure is exactly what was run.
import type fc from 'fast-check';
import type { Parameters } from '../builder.ts';
import type { Body } from '../interpret.ts';
import { writeChannels } from './channels.ts';
import { writeClaims } from './claims.ts';
import { Context } from './context.ts';
import { writeBehaviour, writeDeclaration } from './machines.ts';
import { type Plan, plans } from './plan.ts';
import { CONSTANTS, TELLING_SHAPE_NAMES } from './shapes.ts';

export interface RandomModel {
  body: Body;
  parameters: Parameters;
  features: Set<string>;
  /** Whether it may tell the order of keys or the identity of an object, for which the product may refuse it. */
  mayBeRefused: boolean;
  /** The text of a `.mjs` file for `fifocert prove`. */
  toString(): string;
}

const PARAMETERS = {
  number: { source: "m.parameter('p', 1)", otherValue: 2 },
  boolean: { source: "Number(m.parameter('p', true))", otherValue: false },
  string: { source: "m.parameter('p', ['x', 'xx']).length", otherValue: 'xx' },
};

function writeBody(context: Context): string[] {
  const lines = [
    `const p = ${PARAMETERS[context.plan.parameter.type].source};`,
    ...context.groups.map((group) => writeDeclaration(context, group)),
    ...writeChannels(context),
    ...context.groups.flatMap((group) => writeBehaviour(context, group)),
    ...writeClaims(context),
  ];
  const used = Object.entries(CONSTANTS).filter(([name]) => lines.some((line) => line.includes(name)));
  return [...used.map(([name, value]) => `const ${name} = ${value};`), ...lines];
}

function writeModel(plan: Plan): RandomModel {
  const context = new Context(plan);
  const lines = writeBody(context);
  const parameters: Parameters = {};
  const file = ["import { model } from 'fifocert/model';"];
  if (plan.parameter.isSet) {
    context.note('parameter: set');
    parameters.p = PARAMETERS[plan.parameter.type].otherValue;
    file.push(`// Run this with --set p=${parameters.p}.`);
  }
  file.push("export default model('A random model', (m) => {", ...lines.map((line) => `  ${line}`), '});');
  const { features } = context;
  return {
    body: new Function('m', ["'use strict';", ...lines].join('\n')) as Body,
    parameters,
    features,
    mayBeRefused: TELLING_SHAPE_NAMES.some(
      (name) => features.has(`state: ${name}`) || features.has(`message: ${name}`),
    ),
    toString: () => file.join('\n'),
  };
}

export function randomModels(): fc.Arbitrary<RandomModel> {
  return plans().map(writeModel);
}
