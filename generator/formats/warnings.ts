import type { Step } from '../../shared/documents.js';
import { show } from '../../shared/errors.js';
import type { Machine, Protocol } from '../../shared/protocol.js';
import { groupBy } from '../support/group-by.js';
import { recordedCaveats } from './caveats.js';
import { claimWarnings } from './claim-warnings.js';
import { misspeltTargets } from './misspelt.js';
import type { Model } from './model.js';
import { noticeOf } from './origin.js';

/** Something that is allowed but is more often a slip than meant. It is at a line, a move or a claim. */
export interface Warning {
  message: string;
  line?: number;
  move?: Step;
  claim?: string;
}

/** For each channel, the first move that uses each message. */
type Uses = Map<string, Map<string, Step>>;

/** What the reader had to say, then the likely slips that can be seen without a search. */
export function warningsOf(model: Model): Warning[] {
  const { protocol, warnings = [] } = model;
  if (model.authored) {
    return model.authored.warnings.map(({ message, file, line }) =>
      file === model.file
        ? { message: `${message} (line ${line})`, line }
        : { message: `${message} (${file}:${line})` },
    );
  }
  // An expansion has such moves and states on purpose, and records the warnings that bear on its verdicts.
  const notice = noticeOf(model.document);
  const caveats = notice ? recordedCaveats(model.document).map((message) => ({ message })) : [];
  if (notice?.intact) return caveats;
  const entered = new Map(Array.from(protocol.machines, ([name, machine]) => [name, enterable(machine)]));
  const sent = usesOf(protocol, 'send');
  return [
    ...caveats,
    ...warnings.map(({ message, line }) => ({ message: `${message} (line ${line})`, line })),
    ...misspellings(model),
    ...statesNeverEntered(model, entered),
    ...unmatchedMessages(model, sent, usesOf(protocol, 'receive')),
    ...lonelyHandshakes(model),
    ...claimWarnings(protocol, entered, sent),
  ];
}

function shown({ protocol }: Model, kind: 'machines' | 'channels', name: string): string {
  return show(protocol.labels?.[kind].get(name) ?? name);
}

function usesOf(protocol: Protocol, kind: 'send' | 'receive'): Uses {
  const uses: Uses = new Map(Array.from(protocol.channels.keys(), (name) => [name, new Map<string, Step>()]));
  for (const { states } of protocol.machines.values()) {
    for (const move of [...states.values()].flat()) {
      const message = move[kind];
      if (message !== undefined && !uses.get(move.on!)!.has(message)) uses.get(move.on!)!.set(message, move);
    }
  }
  return uses;
}

function* misspellings(model: Model): Generator<Warning> {
  const { protocol, document } = model;
  // A machine that lists its final states has said where it means to end.
  const unlisted = document.machines.filter(({ final }) => final === undefined);
  for (const { move, meant } of misspeltTargets(unlisted.map(({ name }) => protocol.machines.get(name)!))) {
    const machine = shown(model, 'machines', move.machine);
    yield {
      message: `state ${show(move.to)} has no moves, so it ends machine ${machine}; it resembles ${show(meant)}`,
      move,
    };
  }
}

function* statesNeverEntered(model: Model, entered: Map<string, Set<string>>): Generator<Warning> {
  for (const [name, { states }] of model.protocol.machines) {
    for (const [state, [move]] of states) {
      if (entered.get(name)!.has(state)) continue;
      yield {
        message: `no move leads ${shown(model, 'machines', name)} from its start into state ${show(state)}`,
        move,
      };
    }
  }
}

function* unmatchedMessages(model: Model, sent: Uses, received: Uses): Generator<Warning> {
  for (const channel of model.protocol.channels.keys()) {
    for (const [ours, theirs, text] of [
      [sent, received, 'sent but never received'],
      [received, sent, 'received but never sent'],
    ] as const) {
      for (const [message, move] of ours.get(channel)!) {
        if (theirs.get(channel)!.has(message)) continue;
        yield { message: `${show(message)} is ${text} on channel ${shown(model, 'channels', channel)}`, move };
      }
    }
  }
}

/** A handshake takes two machines. */
function* lonelyHandshakes({ protocol }: Model): Generator<Warning> {
  const moves = [...protocol.machines.values()].flatMap(({ states }) => [...states.values()].flat());
  const handshakes = moves.filter(({ on }) => on !== undefined && protocol.channels.get(on)!.capacity === 0);
  for (const [channel, uses] of groupBy(handshakes, ({ on }) => on!)) {
    const [move] = uses;
    if (uses.some(({ machine }) => machine !== move.machine)) continue;
    const why = `it has capacity 0, and no machine but ${show(move.machine)} uses it`;
    yield { message: `no message can pass channel ${show(channel)}: ${why}`, move };
  }
}

function enterable({ initial, states }: Machine): Set<string> {
  const reached = new Set(initial);
  for (const state of reached) for (const { to } of states.get(state)!) reached.add(to);
  return reached;
}
