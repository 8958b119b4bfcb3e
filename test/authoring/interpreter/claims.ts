// What each claim of a model asks of the global states, by docs/reference/protocols.md and docs/reference/models.md.
import type { Behaviour } from './behaviour.ts';
import type { Builder, Machine, OwnClaim } from './builder.ts';
import type { Graph, Node } from './explore.ts';
import { contentOf, headsOf, isBetweenSteps, type Position } from './global-state.ts';
import { Listening } from './listening.ts';
import type { Move } from './moves.ts';
import type { Letter, Queue } from './network.ts';

export type Condition = (node: Node) => boolean;

export type Property =
  | { form: 'never'; violation: Condition }
  | { form: 'reachable'; target: Condition }
  | { form: 'canAlways'; targets: Condition[] };

export interface Claim {
  name: string;
  /** The name of a built-in claim, or the method that makes the claim. */
  kind: string;
  property: Property;
}

export const DEFAULT_CLAIMS = [
  'deadlock-free',
  'never-stuck',
  'no-unspecified-reception',
  'no-unexpected-message',
  'progress',
  'eventual-reception',
] as const;

function never(violation: Condition): Property {
  return { form: 'never', violation };
}

function canAlways(targets: Condition[]): Property {
  return { form: 'canAlways', targets };
}

function noneCanMove(node: Node): boolean {
  return node.moves.length === 0;
}

function isFinal(position: Position): boolean {
  const { machine, value } = position.state;
  return isBetweenSteps(position) && Boolean(machine.group.isFinal(value));
}

function allFinal(node: Node): boolean {
  return node.global.positions.every(isFinal);
}

function allEmpty(node: Node): boolean {
  return node.global.contents.size === 0;
}

function isFinished(node: Node): boolean {
  return allFinal(node) && allEmpty(node);
}

function isBlockedAtHead(node: Node, queue: Queue): boolean {
  const isEmpty = contentOf(node.global, queue).length === 0;
  return !isEmpty && !node.moves.some((move) => move.taken?.queue === queue);
}

/** The letters at the heads of the queues whose readers are free to look at them, with their handlers' answers. */
function answersToHeads(behaviour: Behaviour, node: Node) {
  const readerOf = (head: Letter) => node.global.positions[head.queue.reader.index];
  return headsOf(node.global)
    .filter((head) => isBetweenSteps(readerOf(head)))
    .map((head) => behaviour.receive(readerOf(head).state, head));
}

function defaultClaims(model: Builder, behaviour: Behaviour, graph: Graph): Claim[] {
  const listening = new Listening(behaviour);
  const usedQueues = new Set(graph.nodes.flatMap((node) => [...node.global.contents.keys()]));

  function hasUnspecifiedReception(node: Node, position: Position): boolean {
    const isReceiveState = isBetweenSteps(position) && behaviour.act(position.state).effects.length === 0;
    const queues = listening.queues(position.state);
    return isReceiveState && queues.length > 0 && queues.every((queue) => isBlockedAtHead(node, queue));
  }

  function hasUnexpectedMessage(node: Node): boolean {
    return answersToHeads(behaviour, node).some(({ effects, waits }) => effects.length === 0 && !waits);
  }

  function makesProgress(node: Node, machine: Machine): boolean {
    const position = node.global.positions[machine.index];
    const { moves } = node;
    if (isFinal(position)) return true;
    if (moves.some((move) => move.taken?.queue.reader === machine)) return true;
    return moves.some((move) => move.actor === machine) && !listening.leadsToReceive(position.state);
  }

  const properties: Record<(typeof DEFAULT_CLAIMS)[number], Property> = {
    'deadlock-free': never((node) => noneCanMove(node) && allEmpty(node) && !allFinal(node)),
    'never-stuck': never((node) => noneCanMove(node) && !isFinished(node)),
    'no-unspecified-reception': never((node) =>
      node.global.positions.some((position) => hasUnspecifiedReception(node, position)),
    ),
    'no-unexpected-message': never(hasUnexpectedMessage),
    progress: canAlways(model.machines.map((machine) => (node) => makesProgress(node, machine))),
    'eventual-reception': canAlways([...usedQueues].map((queue) => (node) => !isBlockedAtHead(node, queue))),
  };
  const kept = DEFAULT_CLAIMS.filter((name) => !model.exceptions.has(name));
  return kept.map((name) => ({ name, kind: name, property: properties[name] }));
}

/** Each way to put one machine in each place, with no machine in two. */
function assignments(places: Machine[][]): Machine[][] {
  if (places.length === 0) return [[]];
  return assignments(places.slice(1)).flatMap((rest) =>
    places[0].filter((machine) => !rest.includes(machine)).map((machine) => [machine, ...rest]),
  );
}

function ownProperty({ kind, places, test }: OwnClaim): Property {
  const choices = assignments(places);
  const passes = (node: Node, machines: Machine[]) =>
    Boolean(test(...machines.map((machine) => node.global.positions[machine.index].state.value)));
  const somePass = (node: Node) => choices.some((machines) => passes(node, machines));
  switch (kind) {
    case 'always':
      return never((node) => choices.some((machines) => !passes(node, machines)));
    case 'never':
      return never(somePass);
    case 'reachable':
      return { form: 'reachable', target: somePass };
    case 'canAlwaysReach':
      return canAlways([somePass]);
  }
}

/** An assertion or a range. Where one move breaks several, the manual does not say at which the machine stops. */
export function failureClaim(name: string, kind: 'assert' | 'range'): Claim {
  const breaksOnlyThis = ({ broken }: Move) => broken.length === 1 && broken[0] === name;
  return { name, kind, property: never((node) => node.moves.some(breaksOnlyThis)) };
}

function assertionsThatRun(behaviour: Behaviour, graph: Graph): Set<string> {
  const names = new Set<string>();
  for (const node of graph.nodes) {
    const actions = node.global.positions.filter(isBetweenSteps).map(({ state }) => behaviour.act(state));
    for (const { assertions } of [...actions, ...answersToHeads(behaviour, node)]) {
      for (const name of assertions) names.add(name);
    }
  }
  return names;
}

export function claimsOf(model: Builder, behaviour: Behaviour, graph: Graph): Claim[] {
  const claims = defaultClaims(model, behaviour, graph);
  if (model.claimsCanFinish) claims.push({ name: 'can-finish', kind: 'can-finish', property: canAlways([isFinished]) });
  for (const own of model.ownClaims) claims.push({ name: own.name, kind: own.kind, property: ownProperty(own) });
  for (const range of new Set(model.machines.flatMap((machine) => machine.group.ranges))) {
    claims.push(failureClaim(range.claim, 'range'));
  }
  for (const name of assertionsThatRun(behaviour, graph)) claims.push(failureClaim(name, 'assert'));
  return claims;
}
