import { readdirSync } from 'node:fs';
import { runInNewContext } from 'node:vm';
import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { protocol } from '../support/build.ts';
import { ROOT } from '../support/cli.ts';

test('all of semantics/ bundles for a browser, and steps a protocol in an empty context', async () => {
  const files = readdirSync(`${ROOT}/generator/semantics`).map((name) => `./generator/semantics/${name}`);
  const contents = [...files, './shared/protocol.ts'].map((file) => `export * from '${file}';`).join('\n');
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: ROOT },
    bundle: true,
    write: false,
    platform: 'browser',
    globalName: 'api',
  });
  const script = `
    const system = api.wholeProjection(api.compile(api.decodeProtocol(JSON.parse(text))));
    const [now] = api.initial(system);
    const edges = [...api.explore(system, now)].length;
    const steps = [...api.walk(now, (at) => api.enabled(system, at), ([first]) => first)].length;
    JSON.stringify({ edges, steps, end: api.nameStates(system, now.states) });`;
  const text = JSON.stringify(protocol({ A: ['s up!ask t', 't down?ok end'], B: ['s up?ask t', 't down!ok end'] }));
  const result = runInNewContext(`${outputFiles[0].text};${script}`, { text });
  expect(JSON.parse(result)).toEqual({ edges: 4, steps: 4, end: { A: 'end', B: 'end' } });
});
