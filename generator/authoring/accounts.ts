// Tells the moves of an expansion in the author's terms.
import type { Step } from '../../shared/documents.js';
import type { Account, Authored, Handler, SourceLine } from '../formats/authored.js';
import { onlyIgnores, wordsOf } from './code-text.js';
import type { Code, Design, Member } from './design.js';
import type { Arrow, MoveTable } from './lower.js';
import { isUnexpected } from './reception.js';
import type { Site } from './site.js';
import { changesBetween, leavesOf, showMessage } from './values.js';
import type { Wiring } from './wires.js';

type Accounts = Omit<Authored, 'claims' | 'sourceOf' | 'stops' | 'parameters' | 'notes' | 'warnings'>;

export function accountsOf(
  design: Design,
  diagrams: Map<Member, MoveTable>,
  { wires, channels }: Wiring,
  place: (site: Site) => SourceLine,
): Accounts {
  const byName = new Map(Array.from(diagrams, ([member, diagram]) => [member.name, { member, diagram }]));
  const readers = new Map(Array.from(wires, ([letter, { on }]) => [on, letter.route.to.name]));

  const handlers = handlersOf(design, place);

  function arrowOf(step: Step): Arrow | undefined {
    const node = byName.get(step.machine)?.diagram.get(step.from);
    return node?.arrows.find(({ move }) =>
      (['send', 'receive', 'on', 'to'] as const).every((key) => move[key] === step[key]),
    );
  }

  function handlerOf(step: Step): Handler | undefined {
    const code = arrowOf(step)?.start?.reaction.code;
    return code && handlers.get(code);
  }

  function accountOf(step: Step): Account | undefined {
    const node = byName.get(step.machine)?.diagram.get(step.from);
    const arrow = arrowOf(step);
    if (!node || !arrow) return undefined;
    const { letter, start, repeats } = arrow;
    const message = letter && showMessage(letter.message, letter.value);
    const account: Account = { message, addressee: letter?.route.to.name, changes: [], repeats };
    if (!start || 'failure' in node.point) return account;
    const { reaction, outcome } = start;
    account.handler = handlers.get(reaction.code!);
    if ('failure' in outcome) account.failure = { reason: outcome.failure.reason, ...place(outcome.failure.site) };
    else account.changes = changesBetween(node.point.state.value, outcome.next.value);
    return account;
  }

  const testOf: Authored['testOf'] = (name) => {
    const claim = design.claims.find((other) => other.name === name);
    if (!claim) return undefined;
    const members = new Set(claim.subjects.flatMap((subject) => subject.members));
    return { machines: Array.from(members, (member) => member.name), words: wordsOf(claim.test) };
  };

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
  const hasOneWriter = (channel: string): boolean => !shared.has(channel);
  return {
    accountOf,
    handlers: [...handlers.values()],
    handlerOf,
    testOf,
    fieldsOf,
    refusalOf,
    neverFinal,
    hasOneWriter,
  };
}

function handlersOf({ kinds }: Design, place: (site: Site) => SourceLine): Map<Code, Handler> {
  const all = new Map<Code, Handler>();
  for (const { name: owner, handlers, actions } of kinds.filter(({ members }) => members.length > 0)) {
    const add = (code: Code, message?: string): void => {
      all.set(code, { owner, title: code.title, message, onlyIgnores: onlyIgnores(code), ...place(code.site) });
    };
    for (const [message, code] of handlers) add(code, message);
    for (const code of actions.values()) add(code);
  }
  return all;
}
