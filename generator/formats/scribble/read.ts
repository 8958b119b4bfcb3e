// Scribble's global protocols: a machine for each role, and a channel for each role that sends to another.
import type { MachineDocument, Move, ProtocolDocument } from '../../../shared/documents.js';
import { quote, show } from '../../../shared/errors.js';
import type { Limits } from '../../../shared/limits.js';
import { MachineDraft, type Reading, type ReadOptions } from '../draft.js';
import { channelName } from '../kmc/actions.js';
import { Lexer } from '../lexer.js';
import { misreadings, warnOfAmbiguities } from './ambiguities.js';
import { checkChoices } from './choices.js';
import { expand } from './expand.js';
import type { Interaction } from './interactions.js';
import { readModule } from './module.js';
import { project } from './project.js';
import { selectProtocol } from './select.js';
import { Source } from './source.js';
import { END, statesOf } from './states.js';
import { SCRIBBLE_SYNTAX } from './tokens.js';

/** What the machines of one protocol add to. */
interface Parts {
  channels: Map<string, ProtocolDocument['channels'][number]>;
  offsets: Map<Move, number>;
}

export function importScribble(text: string, { depth }: Limits, options: ReadOptions): Reading {
  const lexer = new Lexer(text, SCRIBBLE_SYNTAX);
  const module = readModule(lexer, depth);
  const main = selectProtocol(lexer, module, options.protocol);
  const source = new Source(lexer, main);
  const protocol = expand(main, module, source, depth);

  // A protocol that is too large mostly shows it in its first machines, so they come before all other work.
  const parts: Parts = { channels: new Map(), offsets: new Map() };
  const machines = Array.from(main.roles, (role) => {
    const view = project(protocol, role, source);
    if (view.length === 0) lexer.warn(`role ${show(role)} neither sends nor receives`, main);
    return machineOf(view, role, parts, source);
  });
  checkChoices(protocol, source);
  if (parts.channels.size === 0) lexer.fail(`protocol ${quote(main.name)} has no messages`, main);

  const channels = [...parts.channels.values()];
  return {
    document: { format: 'fifocert-protocol', version: 2, name: main.name, channels, machines },
    offsets: parts.offsets,
    remarks: lexer.remarks,
  };
}

/** The protocols of a file that are not `aux`. */
export function mainProtocols(text: string, { depth }: Limits): string[] {
  const { protocols } = readModule(new Lexer(text, SCRIBBLE_SYNTAX), depth);
  return [...protocols.values()].filter(({ aux }) => !aux).map(({ name }) => name);
}

function machineOf(view: Interaction[], role: string, { channels, offsets }: Parts, source: Source): MachineDocument {
  const { initial, states } = statesOf(view, role, source);
  warnOfAmbiguities(states, role, source);
  const machine = new MachineDraft(role, offsets);
  machine.initial = [initial];
  for (const [state, offers] of states) {
    const added = new Set<string>();
    for (const { transfer, to } of [...offers, ...misreadings(offers, role, source)]) {
      const on = channelName(transfer.from, transfer.to);
      const key = `${on} ${transfer.name} ${to}`;
      if (added.has(key)) continue;
      added.add(key);
      if (!channels.has(on)) channels.set(on, { name: on, from: transfer.from, to: transfer.to });
      const action = transfer.from === role ? { send: transfer.name } : { receive: transfer.name };
      machine.add(state, { ...action, on, to }, transfer.offset);
    }
  }
  const { states: moves, ...rest } = machine.finish();
  return { ...rest, final: machine.states.has(END) ? [END] : [], states: moves };
}
