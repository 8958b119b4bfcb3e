// Scribble's global protocols: a machine for each role, and a channel for each role that sends to another.
import type { MachineDocument, Move, ProtocolDocument } from '../../../shared/documents.js';
import { quote, show } from '../../../shared/errors.js';
import type { Limits } from '../../../shared/limits.js';
import { caveatLine } from '../caveats.js';
import { MachineDraft, type ReadContext, type Reading } from '../draft.js';
import { channelName } from '../kmc/actions.js';
import { Lexer } from '../lexer.js';
import { misreadings, warnOfAmbiguities } from './ambiguities.js';
import { checkBranchStarts } from './branch-starts.js';
import { checkChoices } from './choices.js';
import { expand } from './expand.js';
import { warnOfIgnored } from './ignored.js';
import { checkLoops } from './loops.js';
import { keepApart, mergeAlike } from './merge.js';
import { readModule } from './module.js';
import { Graph } from './points.js';
import { project } from './project.js';
import { selectProtocol } from './select.js';
import { type Dialect, Source } from './source.js';
import { END, type Offer, statesOf } from './states.js';
import { SCRIBBLE_SYNTAX } from './tokens.js';

/** What the machines of one protocol add to. */
interface Parts {
  channels: Map<string, ProtocolDocument['channels'][number]>;
  offsets: Map<Move, number>;
}

const dialectOf = (file = ''): Dialect => (/\.nuscr$/i.test(file) ? 'nuScr' : 'scribble-java');

/** With this pragma nuScr takes `do` for a nested call, in which the first role sends the others an invitation. */
const NESTED_PRAGMA = /^[ \t]*\(\*#[^#]*\bNestedProtocols\b/m;

export function importScribble(text: string, { depth }: Limits, context: ReadContext): Reading {
  const lexer = new Lexer(text, SCRIBBLE_SYNTAX);
  const module = readModule(lexer, depth);
  const main = selectProtocol(lexer, module, context.protocol);
  const source = new Source(lexer, main, dialectOf(context.file));
  const protocol = expand(main, module, source, depth);
  const caveats = warnOfIgnored(main, module, lexer);
  if (main.calls.length > 0 && NESTED_PRAGMA.test(text))
    lexer.warn('"do" is read as a plain call; under NestedProtocols, nuScr adds invitations to it', main.calls[0]);
  checkLoops(protocol, source);
  const merges = source.dialect === 'nuScr' && checkBranchStarts(protocol, source);

  // A protocol that is too large mostly shows it in its first machines, so they come before all other work.
  const parts: Parts = { channels: new Map(), offsets: new Map() };
  const machines = Array.from(main.roles, (role) => {
    const view = project(protocol, role, source);
    if (view.length === 0) lexer.warn(`role ${show(role)} neither sends nor receives`, main);
    const graph = new Graph(view, source);
    const { initial, states } = statesOf(graph, merges ? mergeAlike(graph, role) : keepApart, role, source);
    warnOfAmbiguities(states, role, source);
    return machineOf(role, initial, states, parts, source);
  });
  checkChoices(protocol, source);
  if (parts.channels.size === 0 && source.dialect !== 'nuScr')
    lexer.fail(`protocol ${quote(main.name)} has no messages`, main);

  const channels = [...parts.channels.values()];
  // The description keeps the caveats with the machines when those are converted.
  const described = caveats.length > 0 && { description: caveats.map(caveatLine).join('\n') };
  return {
    document: { format: 'fifocert-protocol', version: 2, name: main.name, ...described, channels, machines },
    offsets: parts.offsets,
    remarks: lexer.remarks,
  };
}

/** The protocols of a file that are not `aux`. */
export function mainProtocols(text: string, { depth }: Limits): string[] {
  const { protocols } = readModule(new Lexer(text, SCRIBBLE_SYNTAX), depth);
  return [...protocols.values()].filter(({ aux }) => !aux).map(({ name }) => name);
}

function machineOf(
  role: string,
  initial: string,
  states: Map<string, Offer[]>,
  { channels, offsets }: Parts,
  source: Source,
): MachineDocument {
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
