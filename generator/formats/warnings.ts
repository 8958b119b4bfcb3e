import type { Alternative } from '../../shared/claims.js';
import type { Step } from '../../shared/documents.js';
import { show } from '../../shared/errors.js';
import type { Expression } from '../../shared/expression.js';
import type { Machine, Protocol } from '../../shared/protocol.js';

/** Something that is allowed but is more often a slip than meant. */
export interface Warning {
  message: string;
  move?: Step;
  claim?: string;
}

/** Likely slips that can be seen without a search. */
export function warningsOf(protocol: Protocol): Warning[] {
  const warnings: Warning[] = [];
  const perChannel = (): Map<string, Map<string, Step>> =>
    new Map([...protocol.channels.keys()].map((name) => [name, new Map<string, Step>()]));
  const [sent, received] = [perChannel(), perChannel()];
  const entered = new Map<string, Set<string>>();

  for (const [name, machine] of protocol.machines) {
    entered.set(name, enterable(machine));
    for (const [state, moves] of machine.states) {
      if (!entered.get(name)!.has(state))
        warnings.push({
          message: `no move leads ${show(name)} from its start into state ${show(state)}`,
          move: moves[0],
        });
      for (const move of moves) {
        const uses = move.on === undefined ? undefined : (move.send ? sent : received).get(move.on)!;
        if (uses && !uses.has(move.send ?? move.receive!)) uses.set(move.send ?? move.receive!, move);
      }
    }
  }
  for (const channel of protocol.channels.keys()) {
    for (const [ours, theirs, text] of [
      [sent, received, 'sent but never received'],
      [received, sent, 'received but never sent'],
    ] as const) {
      for (const [message, move] of ours.get(channel)!) {
        if (!theirs.get(channel)!.has(message))
          warnings.push({ message: `${show(message)} is ${text} on channel ${show(channel)}`, move });
      }
    }
  }

  const canMatch = ({ states, channels }: Alternative): boolean =>
    [...states].every(([machine, names]) => [...names].some((state) => entered.get(machine)!.has(state))) &&
    [...channels].every(([channel, expression]) => hasWord(expression, sent.get(channel)!));
  for (const { name, alternatives } of protocol.claims) {
    alternatives.forEach((alternative, index) => {
      if (canMatch(alternative)) return;
      const why = 'it needs a state that is never entered or a message that is never sent';
      warnings.push({
        message: `alternative ${index + 1} of claim ${show(name)} can match nothing: ${why}`,
        claim: name,
      });
    });
  }
  return warnings;
}

function enterable({ initial, states }: Machine): Set<string> {
  const reached = new Set(initial);
  for (const state of reached) for (const { to } of states.get(state)!) reached.add(to);
  return reached;
}

function hasWord(expression: Expression, sent: Map<string, unknown>): boolean {
  if (expression.kind === 'message') return sent.has(expression.name);
  if (expression.kind === 'any') return sent.size > 0;
  if ('item' in expression) return expression.kind === 'star' || hasWord(expression.item, sent);
  const possible = (item: Expression): boolean => hasWord(item, sent);
  return expression.kind === 'choice' ? expression.items.some(possible) : expression.items.every(possible);
}
