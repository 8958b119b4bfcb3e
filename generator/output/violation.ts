import { describeContent, describeState, type GlobalState } from '../../checker/index.js';
import { selectClaims } from '../../shared/claims.js';
import type { Step } from '../../shared/documents.js';
import { show } from '../../shared/errors.js';
import type { Protocol } from '../../shared/protocol.js';
import { Store } from '../automata/store.js';
import { goalsOf } from '../core/goal.js';
import { Meter } from '../core/meter.js';
import { Simulation } from '../core/run.js';
import { compile } from '../core/system.js';
import { Target } from '../core/target.js';
import { wholeView } from '../core/view.js';
import { textChart } from './chart.js';

const LISTED = 6;

function listed(items: string[], separator = ', '): string {
  const more = items.length - LISTED;
  return more > 0 ? `${items.slice(0, LISTED).join(separator)}${separator}and ${more} more` : items.join(separator);
}

/** Says in plain words why a global state violates a claim. */
export function whyViolation(protocol: Protocol, name: string, end: GlobalState): string {
  const [claim] = selectClaims(protocol, [name]);
  const states = new Map(Object.entries(end.state));
  const words = new Map(Object.entries(end.content));

  function waits(machine: string): string {
    const moves = protocol.machines.get(machine)!.states.get(states.get(machine)!)!;
    const byChannel = [...new Set(moves.map(({ on }) => on!))].map((channel) => {
      const wanted = [...new Set(moves.filter(({ on }) => on === channel).map(({ receive }) => show(receive!)))];
      const head = words.get(channel)?.[0];
      return `${listed(wanted, ' or ')} on ${show(channel)}${head === undefined ? '' : `, where ${show(head)} comes first`}`;
    });
    return `${show(machine)} ${moves.length > 0 ? `waits for ${listed(byChannel, ', or ')}` : 'has stopped in a state that is not final'}`;
  }

  const unfinished = [...protocol.machines]
    .filter(([machine, { final }]) => !final.has(states.get(machine)!))
    .map(([machine]) => machine);
  if (claim.kind === 'deadlock-free')
    return `every channel is empty and no machine can send: ${listed(unfinished.map(waits), '; ')}`;
  if (claim.kind === 'never-stuck' && unfinished.length > 0)
    return `no machine can move: ${listed(unfinished.map(waits), '; ')}`;
  if (claim.kind === 'never-stuck')
    return `every machine has finished, but messages are left on ${listed([...words.keys()].map(show))}`;

  const system = compile(protocol);
  const simulation = new Simulation(
    system,
    system.machines.map((machine) => machine.states.indexOf(states.get(machine.name)!)),
  );
  system.channels.forEach((channel, at) => {
    simulation.content[at] = (words.get(channel.name) ?? []).map((message) => channel.messages.indexOf(message));
  });
  const [view, store] = [wholeView(system), new Store(new Meter())];
  const goals = goalsOf(system, [claim]);
  const goal =
    goals.length === 1 ? goals[0] : goals.find((other) => simulation.violates(new Target(other, view, store)))!;
  if (goal.kind === 'reception') return waits(system.machines[goal.machine!].name);
  const { states: named, channels } = claim.alternatives[goal.id];
  const facts = [...named.keys()].map((machine) => `${show(machine)} is in ${show(states.get(machine)!)}`);
  for (const channel of channels.keys()) {
    facts.push(
      `${show(channel)} ${words.has(channel) ? `holds ${listed(words.get(channel)!.map(show), ' ')}` : 'is empty'}`,
    );
  }
  return `the claim forbids this (${goal.part}): ${listed(facts) || 'it matches every state'}`;
}

/** The chart of a violating run, then its last global state and what is wrong with it. */
export function describeRun(protocol: Protocol, name: string, trace: Step[], end: GlobalState): string[] {
  const filled = Object.keys(end.content).length;
  const others = filled > 0 && filled < protocol.channels.size ? '; the others are empty' : '';
  return [
    ...textChart(protocol, trace),
    `machines:  ${describeState(end.state)}`,
    `channels:  ${describeContent(end.content)}${others}`,
    `violation: ${whyViolation(protocol, name, end)}`,
  ];
}
