// Writes the machines and families of a random model.
import type { Context, NamedGroup } from './context.ts';
import { type Scope, writeCondition } from './expressions.ts';
import { MESSAGES, type RulePlan } from './plan.ts';
import { writeRule } from './rules.ts';
import { SHAPES } from './shapes.ts';

function writeInitial(context: Context, group: NamedGroup, phase: string): string {
  const data = SHAPES[group.shape].initial;
  context.note(`state: ${group.shape}`);
  if (group.bare) {
    context.note('state: nothing but its data');
    return data;
  }
  const fields = [`phase: ${phase}`, `data: ${data}`];
  if (!context.plan.endless) fields.push(`fuel: ${group.familySize ? 1 : context.plan.fuel}`);
  if (group.range?.field === 'count') fields.push('count: 0');
  if (group.crash) fields.push('up: true', 'crashes: 1');
  return `{ ${fields.join(', ')} }`;
}

export function writeDeclaration(context: Context, group: NamedGroup): string {
  const { name, familySize } = group;
  if (!familySize) {
    context.note('machine: single');
    return `const ${name} = m.machine('${name}', ${writeInitial(context, group, '0')});`;
  }
  context.note(`machine: family of ${familySize}`);
  if (group.initialById) context.note('machine: initial state by id');
  const initial = group.initialById
    ? `(id) => (${writeInitial(context, group, 'id % 2')})`
    : writeInitial(context, group, '0');
  return `const ${name} = m.family('${name}', ${familySize}, ${initial});`;
}

function writeFinal(context: Context, group: NamedGroup): string[] {
  context.note(`final: ${group.final}`);
  if (group.final === 'none') return [];
  if (group.final === 'all') return [`${group.name}.final();`];
  return [`${group.name}.final((s) => ${writeCondition({ context, group, hasStep: false }, group.finalIf)});`];
}

function writeRange(context: Context, { name, range, bare, shape }: NamedGroup): string[] {
  if (!range || bare) return [];
  // A range is refused on a field that is never a number, a list or a set.
  const startsWithMeasure = [
    'number',
    'counter',
    'number or none',
    'look-alikes',
    'list',
    'set',
    'set, iterated',
  ].includes(shape);
  const field = range.field === 'data' && !startsWithMeasure ? 'phase' : range.field;
  context.note(`range: ${field === 'data' ? shape : field}`);
  // Every initial state is within this range.
  return [`${name}.range('${field}', 0, ${range.most + 1});`];
}

function writeCrash(context: Context, { name, crash, bare }: NamedGroup): string[] {
  if (!crash || bare) return [];
  context.note(`crash: ${crash} while down`);
  return [
    `${name}.action('crash', (s, step) => s.crashes > 0 && step.set({ up: false, phase: 0, crashes: s.crashes - 1 }));`,
    `${name}.action('restart', (s, step) => !s.up && step.set({ up: true }));`,
  ];
}

function writeFunction(opening: string, scope: Scope, rule: RulePlan): string[] {
  return [`${opening} => {`, ...writeRule(scope, rule).map((line) => `  ${line}`), '});'];
}

function actionsOf(context: Context, group: NamedGroup): RulePlan[] {
  const opener = context.groups.find((other) => !other.bare) ?? context.groups[0];
  const actions = group.actions ?? [];
  if (group !== opener) return actions;
  const { step, sends } = context.plan.opening;
  const opening: RulePlan = {
    guard: undefined,
    assertion: undefined,
    otherwise: 'false',
    choices: [{ ...step, sends }],
  };
  return [opening, ...actions.slice(1)];
}

export function writeBehaviour(context: Context, group: NamedGroup): string[] {
  const scope = { context, group, hasStep: true };
  const lines = [...writeFinal(context, group), ...writeRange(context, group), ...writeCrash(context, group)];
  for (const [index, rule] of actionsOf(context, group).entries()) {
    lines.push(...writeFunction(`${group.name}.action('act${index}', (s, step)`, scope, rule));
  }
  for (const [message, rule] of group.handlers.entries()) {
    const opening = `${group.name}.on('${MESSAGES[message]}', (s, step, value)`;
    if (rule) lines.push(...writeFunction(opening, { ...scope, message }, rule));
    else if (context.plan.tolerant) lines.push(`${opening} => step.ignore());`);
    else context.note('message: without a handler');
  }
  return lines;
}
