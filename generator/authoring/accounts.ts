// Tells the moves of an expansion in the author's terms.
import type { Step } from '../../shared/documents.js';
import type { Account, Authored, Place } from '../formats/authored.js';
import type { Member } from './design.js';
import type { Diagram } from './lower.js';
import { isUnexpected } from './reception.js';
import type { Site } from './site.js';
import { changesBetween, leavesOf, showMessage } from './values.js';
import type { Wiring } from './wires.js';

export function accountsOf(
  diagrams: Map<Member, Diagram>,
  { wires, channels }: Wiring,
  place: (site: Site) => Place,
): Pick<Authored, 'accountOf' | 'fieldsOf' | 'refusalOf' | 'neverFinal' | 'hasOneWriter'> {
  const byName = new Map(Array.from(diagrams, ([member, diagram]) => [member.name, { member, diagram }]));
  const readers = new Map(Array.from(wires, ([letter, { on }]) => [on, letter.route.to.name]));

  function accountOf(step: Step): Account | undefined {
    const node = byName.get(step.machine)?.diagram.get(step.from);
    const arrow = node?.arrows.find(({ move }) =>
      (['send', 'receive', 'on', 'to'] as const).every((key) => move[key] === step[key]),
    );
    if (!node || !arrow) return undefined;
    const { letter, start, repeats } = arrow;
    const message = letter && showMessage(letter.message, letter.value);
    const account: Account = { message, addressee: letter?.route.to.name, changes: [], repeats };
    if (!start || 'failure' in node.point) return account;
    const { reaction, outcome } = start;
    account.handler = { title: reaction.code!.title, ...place(reaction.code!.site) };
    if ('failure' in outcome) account.failure = { reason: outcome.failure.reason, ...place(outcome.failure.site) };
    else account.changes = changesBetween(node.point.state.value, outcome.next.value);
    return account;
  }

  function fieldsOf(machine: string, state: string): string[] {
    const { point } = byName.get(machine)!.diagram.get(state)!;
    return 'failure' in point ? [] : leavesOf(point.state.value);
  }

  const refusalOf: Authored['refusalOf'] = (states, channel, message) => {
    const machine = readers.get(channel)!;
    const { member, diagram } = byName.get(machine)!;
    const point = diagram.get(states[machine])?.point;
    if (!point || 'failure' in point || point.sends.length > 0) return undefined;
    const reaction = point.state.reactions.find(({ letter }) => {
      const wire = letter && wires.get(letter);
      return wire?.on === channel && wire.message === message;
    });
    if (!reaction || reaction.outcomes.length > 0) return undefined;
    const { code } = reaction;
    const waits = !isUnexpected(reaction);
    if (!code) return { waits, reason: `${machine} has no handler for ${message}`, ...place(member.kind.site) };
    const reason = waits
      ? `${machine} leaves ${message} waiting`
      : `${machine} does not expect ${message} in this state`;
    return { waits, reason, ...place(code.site) };
  };

  const restless = [...diagrams.keys()].filter(({ kind }) => !kind.final);
  const neverFinal = new Map(restless.map(({ name, kind }) => [name, place(kind.site)]));
  const shared = new Set(channels.filter(({ from }) => Array.isArray(from)).map(({ name }) => name));
  return { accountOf, fieldsOf, refusalOf, neverFinal, hasOneWriter: (channel) => !shared.has(channel) };
}
