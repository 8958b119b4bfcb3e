// The stream 0, 1, 2, 0, ... over a row of alternating-bit links, with a relay that holds one item between each two.
import { model } from 'fifocert/model';

type Messages = { frame: { tag: boolean; item: number }; ack: { tag: boolean } };

/** `turn` is the tag of the frame that carries `held`, and `expected` that of the next new frame to arrive. */
type Source = { turn: boolean; held: number };
type Relay = { turn: boolean; held: number | null; expected: boolean };
type Sink = { expected: boolean; due: number };

const following = (item: number) => (item + 1) % 3;

export default model<Messages>('Alternating-bit links in a row', (m) => {
  const links = m.parameter('links', 2);
  const source = m.machine<Source, 'ack'>('source', { turn: false, held: 0 });
  const relay = m.family<Relay>('relay', links - 1, { turn: false, held: null, expected: false });
  const sink = m.machine<Sink, 'frame'>('sink', { expected: false, due: 0 });
  const endOf = (link: number) => (link < links - 1 ? relay.at(link) : sink);
  m.network({ lossy: true });

  source.action('transmit', (s, step) => step.send(endOf(0), 'frame', { tag: s.turn, item: s.held }));
  source.on('ack', (s, step, { tag }) => {
    return tag === s.turn ? step.become({ turn: !tag, held: following(s.held) }) : step.ignore();
  });

  relay.action('transmit', (s, step) => {
    return s.held !== null && step.send(endOf(step.self + 1), 'frame', { tag: s.turn, item: s.held });
  });
  relay.on('ack', (s, step, { tag }) => {
    return tag === s.turn && s.held !== null ? step.set({ turn: !tag, held: null }) : step.ignore();
  });
  relay.on('frame', (s, step, { tag, item }) => {
    if (tag !== s.expected) return step.reply('ack', { tag });
    return s.held === null ? step.set({ expected: !tag, held: item }).reply('ack', { tag }) : step.ignore();
  });

  sink.on('frame', (s, step, { tag, item }) => {
    if (tag !== s.expected) return step.reply('ack', { tag });
    step.assert('in-order', item === s.due);
    return step.become({ expected: !tag, due: following(item) }).reply('ack', { tag });
  });
});
