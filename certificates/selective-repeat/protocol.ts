// Selective repeat over lossy channels. The sender repeats any frame of its window that has not been acknowledged.
import { model } from 'fifocert/model';

type Messages = {
  /** Only `seq` would be on the wire. `item` stands for the data, so that a mix-up can be seen. */
  frame: { seq: number; item: number };
  ack: { seq: number };
};

/** The first item of the window, and which items of the window are done. */
type Window = { base: number; done: boolean[] };

/** How far `to` is ahead of `from` on a circle of this size. */
const ahead = (to: number, from: number, size: number) => (((to - from) % size) + size) % size;

export default model<Messages>('Selective repeat', (m) => {
  const size = m.parameter('window', 2);
  const seqs = 2 * size;
  // The stream has no end, so items are numbered on a circle too: twice as large, to tell a frame from its namesake.
  const items = 2 * seqs;

  const empty: Window = { base: 0, done: Array.from({ length: size }, () => false) };
  const sender = m.machine<Window, 'ack'>('sender', empty);
  const receiver = m.machine<Window, 'frame'>('receiver', empty);
  m.network({ lossy: true });

  /** Marks a slot as done, and moves the window past all that is done at its start. */
  function marked(window: Window, slot: number): Window {
    let { base } = window;
    let done = window.done.map((was, at) => was || at === slot);
    for (; done[0]; base = (base + 1) % items) done = [...done.slice(1), false];
    return { base, done };
  }

  sender.action('transmit', (s, step) =>
    s.done.map((done, slot) => {
      const item = (s.base + slot) % items;
      return !done && step.send(receiver, 'frame', { seq: item % seqs, item });
    }),
  );

  sender.on('ack', (s, step, { seq }) => {
    const slot = ahead(seq, s.base, seqs);
    return slot < size ? step.become(marked(s, slot)) : step.ignore();
  });

  receiver.on('frame', (s, step, { seq, item }) => {
    const slot = ahead(seq, s.base, seqs);
    // A frame from before the window: its acknowledgement may have been lost.
    if (slot >= size) return step.reply('ack', { seq });
    step.assert('right-item', item === (s.base + slot) % items);
    return step.become(marked(s, slot)).reply('ack', { seq });
  });
});
