// The ranks of a proof, in words.
import type { Choice, Piece, Proof, Stage } from '../../shared/documents.js';
import { show } from '../../shared/errors.js';
import { count } from '../support/count.js';
import { groupBy } from '../support/group-by.js';
import { describeCover } from './remarks.js';

/** An entry, as ranks see it. */
export interface Ranked {
  /** Its index in the certificate's table. */
  row: number;
  /** What it has in one node and not in another, unless that is nothing. */
  describe(node: string, without: string | undefined): string | undefined;
}

/** The stages that the covers rely on. Each cover by ranks must name its stage. */
export function stagesInUse({ covers, stages = [] }: Proof): number[] {
  const used = new Set(covers.flatMap(({ stage }) => stage ?? []));
  for (const stage of used) used.add(stages[stage].after ?? stage);
  return [...used].sort((a, b) => a - b);
}

export function summariseRanks(proof: Proof): string[] {
  const { length } = stagesInUse(proof);
  if (length === 0) return [];
  return [
    `With ranks, in ${count(length, 'stage')}: from each of its states, steps that lower a rank lead to the target.`,
  ];
}

export function* printRanks(proof: Proof, entries: Ranked[]): Generator<string> {
  const { covers, steps = [], stages = [] } = proof;
  for (const number of stagesInUse(proof)) {
    const { after, weights, rows } = stages[number];
    const served = covers.filter(({ stage }) => stage === number).map(describeCover);
    const start = after === undefined ? 'every state of the table' : `where stage ${after} ends`;
    yield '';
    yield `Stage ${number} leads from ${start}${served.length > 0 ? ` to the target of ${served.join('; ')}` : ''}.`;
    const piecesAt = new Map(rows);
    const lines = entries.flatMap((entry) => printPieces(entry, piecesAt.get(entry.row) ?? [], steps));
    if (lines.length === 0) yield 'It needs no step.';
    else yield* [describeWeights(weights), 'It ends at each state that has no step here.', ...lines];
  }
}

/** A piece owns what its node has and the node before it lacks. */
function printPieces(entry: Ranked, pieces: Piece[], steps: Choice[]): string[] {
  return pieces.flatMap((piece, at) => {
    if (piece.length === 1) return [];
    const [node, offset, step] = piece;
    const owned = entry.describe(node, pieces[at - 1]?.[0]);
    return owned === undefined ? [] : `  ${owned}  =>  offset ${offset}, ${describeChoice(steps[step])}`;
  });
}

function describeWeights(weights: Stage['weights'] = {}): string {
  const terms = Object.entries(weights).flatMap(([channel, own]) => {
    const weighty = Object.keys(own).filter((message) => own[message] > 0);
    return [...groupBy(weighty, (message) => own[message])].map(
      ([weight, messages]) => `${weight} for each ${messages.map(show).join(' or ')} on ${show(channel)}`,
    );
  });
  return `A rank is an offset${terms.length > 0 ? `, plus ${terms.join(', ')}` : ''}.`;
}

function describeChoice({ machine, send, receive, on, lost, nth, partner }: Choice): string {
  const which = (index = 0): string => (index > 0 ? ` (such move no. ${index + 1})` : '');
  const message = send === undefined ? `receives ${show(receive ?? '')}` : `sends ${show(send)}`;
  const action = on === undefined ? 'makes an internal move' : `${message} on ${show(on)}`;
  const outcome = lost ? ', and it is lost' : partner ? ` to ${show(partner.machine)}${which(partner.nth)}` : '';
  return `${show(machine)} ${action}${which(nth)}${outcome}`;
}
