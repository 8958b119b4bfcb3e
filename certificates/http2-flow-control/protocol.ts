// HTTP/2 streams on one connection, with a window for each stream and one for the connection (RFC 9113, section 6.9).
// Each DATA frame costs one unit of both. A write to a full socket blocks, and the writer then reads nothing.
import { model } from 'fifocert/model';

type Messages = {
  HEADERS: { stream: number };
  DATA: { stream: number; end: boolean };
  RST_STREAM: { stream: number };
  /** Gives back one unit of the connection's window and, if it names one, of a stream's. */
  WINDOW_UPDATE: { stream: number | null };
};

type Client = {
  streams: ('idle' | 'open' | 'closed')[];
  /** The frames that were read and whose credit has not been given back, by their streams. */
  owed: number[];
};

type Server = {
  connection: number;
  /** The window of each stream that is open. */
  windows: (number | 'idle' | 'closed')[];
};

const replaced = <T>(list: T[], at: number, item: T) => list.map((old, index) => (index === at ? item : old));

export default model<Messages>('HTTP/2 streams with flow control', (m) => {
  const ids = Array.from({ length: m.parameter('streams', 2) }, (_, id) => id);
  const connectionWindow = m.parameter('connectionWindow', 3);
  const streamWindow = m.parameter('streamWindow', 2);

  const client = m.machine<Client, 'DATA'>('client', { streams: ids.map(() => 'idle'), owed: [] });
  const server = m.machine<Server, 'HEADERS' | 'RST_STREAM' | 'WINDOW_UPDATE'>('server', {
    connection: connectionWindow,
    windows: ids.map(() => 'idle'),
  });
  m.network({ capacity: m.parameter('socket', 1) });

  // Every write is an action of its own, which starts only when the socket has room. So neither side ever blocks.
  client.action('request', (s, step) => {
    const stream = s.streams.indexOf('idle');
    return (
      stream >= 0 && step.set({ streams: replaced(s.streams, stream, 'open') }).send(server, 'HEADERS', { stream })
    );
  });

  client.action('cancel', (s, step) =>
    ids
      .filter((stream) => s.streams[stream] === 'open')
      .map((stream) =>
        step.set({ streams: replaced(s.streams, stream, 'closed') }).send(server, 'RST_STREAM', { stream }),
      ),
  );

  client.on('DATA', (s, step, { stream, end }) => {
    if (s.streams[stream] === 'idle') return;
    // A frame that crossed a reset is thrown away, but it has used the connection's window all the same.
    const owed = [...s.owed, stream];
    return step.set({ owed, streams: end ? replaced(s.streams, stream, 'closed') : s.streams });
  });

  client.action('consume', ({ streams, owed: [first, ...owed] }, step) => {
    if (first === undefined) return;
    return step.set({ owed }).send(server, 'WINDOW_UPDATE', { stream: streams[first] === 'open' ? first : null });
  });

  server.on('HEADERS', (s, step, { stream }) => {
    return s.windows[stream] === 'idle' && step.set({ windows: replaced(s.windows, stream, streamWindow) });
  });

  server.on('RST_STREAM', (s, step, { stream }) => {
    return s.windows[stream] !== 'idle' && step.set({ windows: replaced(s.windows, stream, 'closed') });
  });

  server.on('WINDOW_UPDATE', (s, step, { stream }) => {
    const windows = s.windows.map((window, id) => (id === stream && typeof window === 'number' ? window + 1 : window));
    step.assert(
      'stream-window-in-range',
      windows.every((window) => typeof window !== 'number' || window <= streamWindow),
    );
    return step.set({ connection: s.connection + 1, windows });
  });

  server.action('respond', (s, step) =>
    s.windows.flatMap((window, stream) => {
      if (typeof window !== 'number' || window === 0 || s.connection === 0) return [];
      return [false, true].map((end) => {
        const windows = replaced(s.windows, stream, end ? 'closed' : window - 1);
        return step.set({ connection: s.connection - 1, windows }).send(client, 'DATA', { stream, end });
      });
    }),
  );

  // Flow control is what keeps the client's buffer within the connection's window.
  client.range('owed', 0, connectionWindow);
  server.range('connection', 0, connectionWindow);

  client.final((s) => s.streams.every((stream) => stream === 'closed') && s.owed.length === 0);
  server.final((s) => s.windows.every((window) => window === 'closed'));
  m.canFinish();
  m.canAlwaysReach('credit-returns', server, (s) => s.connection === connectionWindow);
});
