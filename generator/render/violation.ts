import { describeContent, describeState, type GlobalState } from '../../checker/index.js';
import { selectClaims } from '../../shared/claims.js';
import type { Step } from '../../shared/documents.js';
import { show } from '../../shared/errors.js';
import type { Protocol } from '../../shared/protocol.js';
import { matches } from '../automata/matches.js';
import type { RunInProtocol } from '../formats/labels.js';
import { textChart } from './chart.js';

const LISTED = 6;

function listed(items: string[], separator = ', '): string {
  const more = items.length - LISTED;
  return more > 0 ? `${items.slice(0, LISTED).join(separator)}${separator}and ${more} more` : items.join(separator);
}

/** Says in plain words why a global state violates a claim. */
export function whyViolation(protocol: Protocol, name: string, end: GlobalState): string {
  const claim = protocol.claims.find((own) => own.name === name) ?? selectClaims(protocol, [name])[0];
  const states = new Map(Object.entries(end.state));
  const words = new Map(Object.entries(end.content));

  const movesOf = (machine: string): Step[] => protocol.machines.get(machine)!.states.get(states.get(machine)!)!;

  function waits(machine: string): string {
    const moves = movesOf(machine);
    const wanted = new Map(moves.map(({ on }) => [on!, new Set<string>()]));
    for (const { on, receive } of moves) wanted.get(on!)!.add(show(receive!));
    const byChannel = [...wanted].map(([channel, messages]) => {
      const head = words.get(channel)?.[0];
      return `${listed([...messages], ' or ')} on ${show(channel)}${head === undefined ? '' : `, where ${show(head)} comes first`}`;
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

  if (claim.kind === 'no-unspecified-reception') {
    const refused = ({ receive, on }: Step): boolean =>
      receive !== undefined && words.has(on!) && words.get(on!)![0] !== receive;
    return waits([...states.keys()].find((machine) => movesOf(machine).length > 0 && movesOf(machine).every(refused))!);
  }

  const index = claim.alternatives.findIndex(
    (alternative) =>
      [...alternative.states].every(([machine, set]) => set.has(states.get(machine)!)) &&
      [...alternative.channels].every(([channel, expression]) => matches(expression, words.get(channel) ?? [])),
  );
  const { states: named, channels } = claim.alternatives[index];
  const facts = [...named.keys()].map((machine) => `${show(machine)} is in ${show(states.get(machine)!)}`);
  for (const channel of channels.keys()) {
    facts.push(
      `${show(channel)} ${words.has(channel) ? `holds ${listed(words.get(channel)!.map(show), ' ')}` : 'is empty'}`,
    );
  }
  return `the claim forbids this (alternative ${index + 1}): ${listed(facts) || 'it matches every state'}`;
}

/** The chart of a violating run, then its last global state and what is wrong with it. */
export function describeRun(name: string, { protocol, trace, end }: RunInProtocol): string[] {
  const filled = Object.keys(end.content).length;
  const others = filled > 0 && filled < protocol.channels.size ? '; the others are empty' : '';
  return [
    ...textChart(protocol, trace),
    `machines:  ${describeState(end.state)}`,
    `channels:  ${describeContent(end.content)}${others}`,
    `violation: ${whyViolation(protocol, name, end)}`,
  ];
}
