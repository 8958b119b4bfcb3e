// Scribble's global protocols: a machine for each role, and a channel for each role that sends to another.
import type { MachineDocument, Move, ProtocolDocument } from '../../../shared/documents.js';
import { quote, show } from '../../../shared/errors.js';
import type { Limits } from '../../../shared/limits.js';
import { MachineDraft, type Reading, type ReadOptions } from '../draft.js';
import { channelName } from '../kmc/actions.js';
import { Lexer } from '../lexer.js';
import { checkChoices } from './choices.js';
import { expand, type Interaction, type Transfer } from './expand.js';
import { readModule } from './module.js';
import { project } from './project.js';
import { selectProtocol } from './select.js';
import { Source } from './source.js';
import { END, type Offer, statesOf } from './states.js';
import { SCRIBBLE_SYNTAX } from './tokens.js';

/** Where a role stops for good once it has taken a payload for one of another type. It is not final. */
const WRONG_PAYLOAD = 'wrong-payload';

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
  checkChoices(protocol, source);

  const views = Array.from(main.roles, (role) => ({ role, view: project(protocol, role, source) }));
  const idle = views.filter(({ view }) => view.length === 0);
  if (idle.length === views.length) lexer.fail(`protocol ${quote(main.name)} has no messages`, main);
  for (const { role } of idle) lexer.warn(`role ${show(role)} neither sends nor receives`, main);

  const parts: Parts = { channels: new Map(), offsets: new Map() };
  const machines = views.map(({ role, view }) => machineOf(view, role, parts, source));
  const channels = [...parts.channels.values()];
  return {
    document: { format: 'fifocert-protocol', version: 2, name: main.name, channels, machines },
    offsets: parts.offsets,
    remarks: lexer.remarks,
  };
}

function machineOf(view: Interaction[], role: string, { channels, offsets }: Parts, source: Source): MachineDocument {
  const { initial, states } = statesOf(view, role, source);
  const machine = new MachineDraft(role, offsets);
  machine.initial = [initial];
  for (const [state, offers] of states) {
    const received = offers.map(({ transfer }) => transfer).filter(({ to }) => to === role);
    warnOfSeveralSenders(received, source);
    const added = new Set<string>();
    for (const { transfer, to } of [...offers, ...misreadings(received, source)]) {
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

function warnOfSeveralSenders(received: Transfer[], source: Source): void {
  const other = received.find(({ from }) => from !== received[0].from);
  if (!other) return;
  const senders = `${show(received[0].from)} or from ${show(other.from)}`;
  source.warn(`${show(other.to)} takes whichever message it finds, from ${senders}; Scribble allows one sender`, other);
}

/** A receiver picks its branch by the label alone, so with two payloads under one label it may expect the wrong one. */
function misreadings(received: Transfer[], source: Source): Offer[] {
  if (received.length < 2) return [];
  const firsts = new Map<string, Transfer>();
  return received.flatMap((transfer) => {
    if (transfer.declared) return [];
    const key = `${transfer.from} ${transfer.label}`;
    const first = firsts.get(key) ?? transfer;
    firsts.set(key, first);
    if (first.name === transfer.name) return [];
    const both = `${show(transfer.name)} from ${show(first.name)}`;
    source.warn(`${show(transfer.to)} goes by the label, so it cannot tell ${both} and may misread either`, transfer);
    return [first, transfer].map((misread) => ({ transfer: misread, to: WRONG_PAYLOAD }));
  });
}
