// Writes the handlers and actions of a random model.
import { phaseOf, type Scope, writeCondition, writeTerm } from './expressions.ts';
import { type AssertionPlan, MESSAGES, type RulePlan, type SendPlan, type StepPlan } from './plan.ts';
import { SHAPES, TELLING_SHAPE_NAMES } from './shapes.ts';

function isHandler(scope: Scope): boolean {
  return scope.message !== undefined;
}

/** The messages that may be sent here. Unless the model is endless, they are such that its traffic comes to an end. */
function sendableMessages({ context, group, message }: Scope): string[] {
  if (context.plan.endless) return MESSAGES;
  if (message !== undefined) return MESSAGES.slice(message + 1);
  const hasFuel = !group.bare;
  return hasFuel ? MESSAGES : [];
}

function sendsOf(scope: Scope, step: StepPlan): SendPlan[] {
  return sendableMessages(scope).length > 0 ? (step.sends ?? []) : [];
}

function usesFuel(scope: Scope, step: StepPlan): boolean {
  return !scope.context.plan.endless && !isHandler(scope) && sendsOf(scope, step).length > 0;
}

function writeMessage(scope: Scope, send: SendPlan): string {
  const names = sendableMessages(scope);
  const name = names[send.message % names.length];
  const payload = scope.context.plan.payloads[MESSAGES.indexOf(name)];
  scope.context.note(`message: ${payload ?? 'no value'}`);
  if (!payload) return `'${name}'`;
  const shape = SHAPES[payload];
  return `'${name}', ${shape.write(writeTerm(scope, send.value), shape.initial)}`;
}

function writeSend(scope: Scope, send: SendPlan): string {
  const { context } = scope;
  const message = writeMessage(scope, send);
  if (send.form === 'reply' && isHandler(scope)) {
    context.note('send: reply');
    return `.reply(${message})`;
  }

  const others = context.groups.filter((group) => group !== scope.group);
  const mayNameOwnGroup = send.maySendToItself || (send.form === 'broadcast' && scope.group.familySize);
  const { source, group } = context.resolve(send.to, mayNameOwnGroup ? context.groups : others);
  if (send.form === 'broadcast' && group.familySize) {
    context.note(group === scope.group ? 'send: broadcast to its own family' : 'send: broadcast');
    return `.broadcast(${group.name}, ${message})`;
  }
  if (group === scope.group) context.note('send: to itself or its own family');
  if (send.form === 'send to a list') {
    context.note('send: to a list');
    const list = group.familySize ? `[...${group.name}.members].reverse()` : `[${source}]`;
    return `.send(${list}, ${message})`;
  }
  if (send.form === 'send to a computed member' && group.familySize) {
    context.note('send: to a computed member');
    return `.send(${group.name}.at(${phaseOf(scope.group, 's')} % ${group.familySize}), ${message})`;
  }
  context.note('send: to one machine');
  const namesFamily = group.familySize && send.to.member === undefined;
  return `.send(${namesFamily ? `${source}.at(0)` : source}, ${message})`;
}

/**
 * An action that changes nothing cannot happen, and the manual does not say whether a new order of keys or a new
 * identity is a change. So an action stores such values only if it also sends.
 */
function mayWriteData(scope: Scope, step: StepPlan): boolean {
  const isTelling = TELLING_SHAPE_NAMES.includes(scope.group.shape);
  return !isTelling || isHandler(scope) || sendsOf(scope, step).length > 0;
}

function writeChange(scope: Scope, step: StepPlan): string {
  const { context, group } = scope;
  const data = mayWriteData(scope, step) ? step.data : undefined;
  const newData = (old: string) => SHAPES[group.shape].write(writeTerm(scope, data!), old);
  if (group.bare) return data ? `.become(${newData('s')})` : '';

  const fields = [];
  if (step.phase) fields.push(`phase: ${writeTerm(scope, step.phase)}`);
  if (data) fields.push(`data: ${newData('s.data')}`);
  if (usesFuel(scope, step)) fields.push('fuel: s.fuel - 1');
  // Nothing but its range keeps this count finite.
  if (group.range?.field === 'count' && isHandler(scope)) fields.push('count: s.count + 1');
  if (fields.length === 0) return '';

  context.note(`step: ${step.form}`);
  if (step.form === 'become') return `.become({ ...s, ${fields.join(', ')} })`;
  if (step.form === 'set twice') return fields.map((field) => `.set({ ${field} })`).join('');
  return `.set({ ${fields.join(', ')} })`;
}

function writeAssertion(scope: Scope, { condition, sharedName }: AssertionPlan): string {
  const name = sharedName ? 'shared-assertion' : scope.context.newAssertionName();
  const test = scope.context.plan.mayFail ? writeCondition(scope, condition) : `${phaseOf(scope.group, 's')} < 3`;
  return `.assert('${name}', ${test})`;
}

function writeStep(scope: Scope, step: StepPlan): string {
  const sends = sendsOf(scope, step).map((send) => writeSend(scope, send));
  if (sends.length > 1) scope.context.note(`step: several sends in ${isHandler(scope) ? 'a handler' : 'an action'}`);
  const change = writeChange(scope, step);
  const calls = step.form === 'set after the sends' ? [...sends, change] : [change, ...sends];
  if (step.assertion) {
    scope.context.note('assert: in a chain');
    calls.unshift(writeAssertion(scope, step.assertion));
  }
  const chain = `step${calls.join('')}`;
  if (chain === 'step') scope.context.note('step: changes nothing');
  return usesFuel(scope, step) ? `s.fuel > 0 && ${chain}` : chain;
}

function writeChoices(scope: Scope, choices: StepPlan[]): string {
  if (choices.length === 1) return writeStep(scope, choices[0]);
  scope.context.note(`return: a list from ${isHandler(scope) ? 'a handler' : 'an action'}`);
  const items = choices.map((choice) => {
    if (!choice.skip) return writeStep(scope, choice);
    scope.context.note(`return: ${choice.skip.as} in a list`);
    return `${writeCondition(scope, choice.skip.unless)} ? ${writeStep(scope, choice)} : ${choice.skip.as}`;
  });
  return `[${items.join(', ')}]`;
}

/** What is returned where the guard does not hold. */
function writeOtherwise(scope: Scope, { otherwise }: RulePlan): string {
  const isForHandlers = otherwise.startsWith('step.');
  if (!isHandler(scope)) return isForHandlers ? 'false' : otherwise;
  return scope.context.plan.tolerant && !isForHandlers ? 'step.ignore()' : otherwise;
}

/** The statements of a handler or an action. */
export function writeRule(scope: Scope, rule: RulePlan): string[] {
  const { context, group } = scope;
  const lines = [];
  if (group.crash && !group.bare) lines.push(`if (!s.up) return ${isHandler(scope) ? group.crash : 'false'};`);
  if (rule.assertion) {
    context.note('assert: as a statement');
    lines.push(`step${writeAssertion(scope, rule.assertion)};`);
  }
  if (rule.guard) {
    const otherwise = writeOtherwise(scope, rule);
    context.note(`return: ${otherwise} from ${isHandler(scope) ? 'a handler' : 'an action'}`);
    lines.push(`if (!(${writeCondition(scope, rule.guard)})) return ${otherwise};`);
  }
  lines.push(`return ${writeChoices(scope, rule.choices)};`);
  return lines;
}
