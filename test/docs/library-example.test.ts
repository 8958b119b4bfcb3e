import { prove, type ProtocolDocument } from 'fifocert';
import { expect, test } from 'vitest';

/** A client with up to `window` requests in flight. */
function pipelined(window: number): ProtocolDocument {
  const states = Array.from({ length: window + 1 }, (_, open) => [
    `open${open}`,
    [
      ...(open < window ? [{ send: 'request', on: 'up', to: `open${open + 1}` }] : []),
      ...(open > 0 ? [{ receive: 'reply', on: 'down', to: `open${open - 1}` }] : []),
    ],
  ]);
  const server = {
    idle: [{ receive: 'request', on: 'up', to: 'busy' }],
    busy: [{ send: 'reply', on: 'down', to: 'idle' }],
  };
  return {
    format: 'fifocert-protocol',
    version: 1,
    channels: [{ name: 'up' }, { name: 'down' }],
    machines: [
      { name: 'client', initial: 'open0', states: Object.fromEntries(states) },
      { name: 'server', initial: 'idle', states: server },
    ],
    claims: ['never-stuck', { name: 'fits-buffer', bound: { up: 4 } }],
  };
}

test('a window of 4 fits the buffer, and one of 5 does not', async () => {
  expect((await prove(pipelined(4))).claims).toMatchObject([{ verdict: 'proved' }, { verdict: 'proved' }]);
  expect((await prove(pipelined(5))).claims[1]).toMatchObject({ verdict: 'refuted', trace: { length: 5 } });
});
