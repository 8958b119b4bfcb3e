// How each attempt of saturation abstracts each channel.
import type { MessageId, System } from '../../../semantics/system.js';
import { SATURATION } from '../../schedule/tuning.js';

/** What is kept of a channel: which messages may precede which, or its words up to a length and perhaps a widening. */
export type ChannelAbstraction = ({ kind: 'precedence' } | { kind: 'widened' | 'truncated'; length: number }) & {
  /** How much a widening keeps apart. */
  depth?: number;
  /** Messages of which the channel may hold any number, anywhere. */
  loose?: MessageId[];
};

/** What the attempt of some number keeps of each channel, given the messages that flood it. */
export function abstractionsFor({ channels }: System, flooding: MessageId[][], round: number): ChannelAbstraction[] {
  const depth = Math.max(0, round - 1);
  return channels.map(({ capacity, sent, lossy }, channel) => {
    const loose = capacity > SATURATION.exactLength ? flooding[channel] : [];
    if (loose.length === 0) return { kind: 'widened', length: SATURATION.exactLength * 2 ** depth, depth };
    if (round > 0) return { kind: 'widened', length: 2 ** depth, depth };
    // Among heartbeats and the like, the other messages must still be counted.
    const counted = (!lossy && loose.length < sent) || sent > SATURATION.mostOrdered;
    return counted ? { kind: 'widened', length: SATURATION.exactLength, loose } : { kind: 'precedence' };
  });
}
