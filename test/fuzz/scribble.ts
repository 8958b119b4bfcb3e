// Random Scribble protocols, and a fuzzing target that compares their machines with the text: whatever the protocol
// does, each role's machine must be able to do, unless the reader refuses the file or warns that a branch is lost.
import { InputError, type MachineDocument, parse } from '../../generator/index.ts';
import { range } from '../support/build.ts';
import type { Random } from '../support/random.ts';

const ROLES = ['A', 'B', 'C'];
const RUNS = 5;
const MOST_STEPS = 60;

type Step =
  | { kind: 'message'; label: string; from: string; to: string }
  | { kind: 'choice'; at: string; branches: Step[][] }
  | { kind: 'rec'; name: string; body: Step[] }
  | { kind: 'continue'; name: string }
  | { kind: 'do'; protocol: number; roles: string[] };

/** The bodies of the protocols P0, P1 and so on. Most are well-formed. */
function randomBodies(random: Random): Step[][] {
  const count = random.pick([1, 1, 2, 3]);
  const another = (role: string) => random.pick(ROLES.filter((other) => other !== role));
  const message = (from: string, to = another(from)): Step => ({
    kind: 'message',
    label: random.pick(['a', 'b', 'c', 'd', 'e']),
    from,
    to,
  });

  /** `told` are the roles that may send. */
  function block(depth: number, loops: string[], told: string[]): Step[] {
    const steps: Step[] = [];
    for (let left = random.pick([0, 1, 2, 2, 3]); left > 0; left--) {
      const from = random.pick(random.chance(97) ? told : ROLES);
      const to = ROLES.find((role) => !told.includes(role) && role !== from) ?? another(from);
      steps.push(message(from, to));
      told = [...told, to];
    }
    const luck = random.below(10);
    if (depth > 0 && luck < 4) {
      const at = random.pick(told);
      const branches = range(random.pick([1, 2, 2, 3])).map(() => block(depth - 1, loops, [at]));
      steps.push({ kind: 'choice', at, branches });
    } else if (depth > 0 && luck < 7) {
      const name = random.pick(['X', 'Y']);
      steps.push({ kind: 'rec', name, body: block(depth - 1, [...loops, name], told) });
    } else if (loops.length > 0 && random.chance(60)) steps.push({ kind: 'continue', name: random.pick(loops) });
    else if (random.chance(35)) {
      const roles = random.pick(['ABC', 'ABC', 'ABC', 'BAC', 'BCA']).split('');
      steps.push({ kind: 'do', protocol: random.below(count), roles });
    }
    if (steps.length === 0 || random.chance(10)) steps.push(message(random.pick(told)));
    return steps;
  }
  return range(count).map((at) => block(at === 0 ? 3 : 1, [], ROLES));
}

function textOf(bodies: Step[][]): string {
  const block = (steps: Step[]): string => `{ ${steps.map(statement).join(' ')} }`;
  function statement(step: Step): string {
    switch (step.kind) {
      case 'message':
        return `${step.label}() from ${step.from} to ${step.to};`;
      case 'choice':
        return `choice at ${step.at} ${step.branches.map(block).join(' or ')}`;
      case 'rec':
        return `rec ${step.name} ${block(step.body)}`;
      case 'continue':
        return `continue ${step.name};`;
      case 'do':
        return `do P${step.protocol}(${step.roles.join(', ')});`;
    }
  }
  const header = (at: number) => `${at > 0 ? 'aux ' : ''}global protocol P${at}(role A, role B, role C)`;
  return `module M; ${bodies.map((body, at) => `${header(at)} ${block(body)}`).join(' ')}`;
}

type Sent = { label: string; from: string; to: string };

/** Runs the text as a program: `do` is a call, and `continue` a jump. Says whether the run ended. */
function randomRun(random: Random, bodies: Step[][]): { sent: Sent[]; ended: boolean } {
  const sent: Sent[] = [];
  let fuel = MOST_STEPS;
  /** Gives the name of the loop to go back to, if any. No loop is named `stop`. */
  function run(steps: Step[], actual: string[]): string | undefined {
    const role = (formal: string) => actual[ROLES.indexOf(formal)];
    for (const step of steps) {
      if (fuel-- <= 0) return 'stop';
      let jump: string | undefined;
      if (step.kind === 'message') sent.push({ label: step.label, from: role(step.from), to: role(step.to) });
      else if (step.kind === 'choice') jump = run(random.pick(step.branches), actual);
      else if (step.kind === 'continue') jump = step.name;
      else if (step.kind === 'do') jump = run(bodies[step.protocol], step.roles.map(role));
      else while ((jump = run(step.body, actual)) === step.name);
      if (jump) return jump;
    }
    return undefined;
  }
  return { sent, ended: run(bodies[0], ROLES) === undefined };
}

function follows({ name, initial, final, states }: MachineDocument, sent: Sent[], ended: boolean): boolean {
  let current = [initial as string];
  for (const { label, from, to } of sent.filter(({ from, to }) => from === name || to === name)) {
    const moves = current.flatMap((state) => states[state]).filter(({ on }) => on === `${from}>${to}`);
    current = [
      ...new Set(moves.filter((move) => move[from === name ? 'send' : 'receive'] === label).map(({ to }) => to)),
    ];
  }
  return current.some((state) => !ended || final!.includes(state));
}

/** Says whether the protocol was accepted. */
export function projectionTarget(random: Random): boolean {
  const bodies = randomBodies(random);
  const text = textOf(bodies);
  let model;
  try {
    model = parse(text);
  } catch (error) {
    if (error instanceof InputError && error.line) return false;
    throw error;
  }
  for (const { sent, ended } of range(RUNS).map(() => randomRun(random, bodies))) {
    for (const machine of model.document.machines) {
      const warned = model.warnings!.some(({ message }) => message.startsWith(`${machine.name} has no part`));
      if (!warned && !follows(machine, sent, ended))
        throw new Error(`${machine.name} cannot follow ${JSON.stringify(sent)} in: ${text}`);
    }
  }
  return true;
}
