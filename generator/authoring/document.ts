// Puts the parts of an expansion together as an ordinary protocol.
import {
  type BuiltInClaim,
  DEFAULT_CLAIMS,
  type MachineDocument,
  type Move,
  type ProtocolDocument,
} from '../../shared/documents.js';
import { NOWHERE } from '../formats/authored.js';
import { caveatLine, valuesLine } from '../formats/caveats.js';
import type { Spelt } from './claims.js';
import type { Design, Member } from './design.js';
import type { Tester } from './likeness/tester.js';
import { type MoveTable, isAtRest } from './lower.js';

export function* machinesOf(diagrams: Map<Member, MoveTable>, tester: Tester): Generator<void, MachineDocument[]> {
  const machines: MachineDocument[] = [];
  for (const [member, diagram] of diagrams) {
    const test = member.kind.final;
    const final: string[] = [];
    const states: [string, Move[]][] = [];
    for (const [name, { point, arrows }] of diagram) {
      const rests = 'failure' in point || (test && isAtRest(point) && tester.holdsIn(test, point.state));
      if (rests) final.push(name);
      states.push([name, arrows.map(({ move }) => move)]);
      yield;
    }
    machines.push({ name: member.name, initial: states[0][0], final, states: Object.fromEntries(states) });
  }
  return machines;
}

export interface Parts {
  channels: ProtocolDocument['channels'];
  machines: MachineDocument[];
  claims: Spelt[];
  except: Map<BuiltInClaim, string>;
  caveats: string[];
}

export function documentOf({ title, parameters, canFinish }: Design, parts: Parts): ProtocolDocument {
  const { channels, except } = parts;
  // A claim needs an alternative. One that no state matches gets a state to which no move leads.
  const [first, ...others] = parts.machines;
  let nowhere = NOWHERE;
  while (Object.hasOwn(first.states, nowhere)) nowhere += '.';
  const needed = parts.claims.some(({ alternatives }) => alternatives.length === 0);
  const machines = [needed ? { ...first, states: { ...first.states, [nowhere]: [] } } : first, ...others];
  const claims = parts.claims.map(({ name, description, form, alternatives }) => ({
    name,
    description,
    [form]: alternatives.length > 0 ? alternatives : [{ states: { [first.name]: nowhere } }],
  }));

  const givenUp = DEFAULT_CLAIMS.filter((name) => except.has(name));
  const description = [
    ...valuesLine(Object.fromEntries(parameters)),
    ...givenUp.map((name) => `Gives up ${name}: ${except.get(name)}`),
    ...parts.caveats.map(caveatLine),
  ];
  return {
    format: 'fifocert-protocol',
    version: 2,
    name: title,
    description: description.join('\n'),
    channels,
    machines,
    ...((canFinish || claims.length > 0) && { claims: [...(canFinish ? (['can-finish'] as const) : []), ...claims] }),
    ...(givenUp.length > 0 && { except: givenUp }),
  };
}
