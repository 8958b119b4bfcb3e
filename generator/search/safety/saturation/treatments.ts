import type { MessageId, System } from '../../../semantics/system.js';

/** What is kept of a channel: which messages may precede which, or its words up to a length and perhaps a widening. */
export type Treatment = ({ kind: 'precedence' } | { kind: 'widened' | 'truncated'; length: number }) & {
  /** How much a widening keeps apart. */
  depth?: number;
  /** Messages of which the channel may hold any number, anywhere. */
  loose?: MessageId[];
};

/** A channel that is not seen to flood is kept exactly up to this length at first. One with this capacity always is. */
const EXACT_LENGTH = 6;
/** The order of more messages than this would cost too much to keep. */
const MOST_ORDERED = 256;

/** What the attempt of some number keeps of each channel, given the messages that flood it. */
export function treatmentsFor({ channels }: System, flooding: MessageId[][], round: number): Treatment[] {
  const depth = Math.max(0, round - 1);
  return channels.map(({ capacity, sent, lossy }, channel) => {
    const loose = capacity > EXACT_LENGTH ? flooding[channel] : [];
    if (loose.length === 0) return { kind: 'widened', length: EXACT_LENGTH * 2 ** depth, depth };
    if (round > 0) return { kind: 'widened', length: 2 ** depth, depth };
    // Among heartbeats and the like, the other messages must still be counted.
    const counted = (!lossy && loose.length < sent) || sent > MOST_ORDERED;
    return counted ? { kind: 'widened', length: EXACT_LENGTH, loose } : { kind: 'precedence' };
  });
}
