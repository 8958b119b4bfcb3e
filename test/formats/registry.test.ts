import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { identify } from '../../generator/formats/registry.ts';
import { convert, parse } from '../../generator/index.ts';
import { inGallery, ROOT } from '../support/cli.ts';

const sample = (name: string) => readFileSync(`${ROOT}/test/fixtures/samples/${name}`, 'utf8');
const [machines, types, scm] = ['machines.fsm', 'types.txt', 'shared.scm'].map(sample);
const model = parse(types);
const { format, ...rest } = model.document;
const json = JSON.stringify({ description: 'long '.repeat(20_000), ...rest, format });

describe.each([
  ['json', json],
  ['json', json.replace('"fifocert-', '"fifocert\\u002d')],
  ['kmc-machines', `/* ${'long\n'.repeat(20_000)} */${machines}`],
  ['kmc-types', types.replaceAll(';', '\n;')],
  ['kmc-types', 'A: end'],
  ['scm', scm],
])('%s %#', (format, text) => {
  test.each(['model', 'README.md', 'model.log', 'model.table'])('is a protocol under the name %s', (name) => {
    expect(identify(text, name)).toMatchObject({ kind: 'protocol', format });
    expect(identify(Buffer.from(text, 'utf16le'), name)).toMatchObject({ kind: 'protocol', format });
  });
});

test.each([
  ['a.model', json.slice(0, -1)],
  ['a.model', `// why\n${json}`],
  ['a.json', JSON.stringify(rest)],
  ['a.kmc', machines.replace('.outputs', '.ouputs')],
  ['a.kmc', `/* open /* twice */ ${machines}`],
  ['a', `A title\n${machines}`],
  ['a.log', machines.slice(0, -5)],
  ['a.st', 'A: B?x\n edn\nB: A?y\n end'],
  ['a.st', `A: ${'{'.repeat(2000)}`],
  ['a.txt', `${'A long title. '.repeat(100)}\n${types}`],
  ['a.mcscm', scm.replace('scm sample', 'smc sample')],
  ['empty.fsm', ''],
  ['empty.FSA', ''],
])('a malformed protocol %# in %s is still one', (name, text) => {
  expect(() => parse(text)).toThrow();
  expect(identify(text, name).kind).toBe('protocol');
});

test.each([
  ['README.md', `# Models\n\n[Home](..) has more.\n\n\`\`\`json\n${json}\n\`\`\`\n\n    ${types}`],
  ['README', `Usage: write this.\n\n${machines}`],
  ['LICENSE.txt', 'Copyright: someone. All rights reserved; see below.'],
  ['package.json', '{ "name": "models", "format": "module", "devDependencies": { "fifocert": "1" } }'],
  ['results.json', '{ "help": "Usage: ready? yes; go" }'],
  ['protocol.schema.json', readFileSync(`${ROOT}/schemas/protocol.schema.json`, 'utf8')],
  ['ci.yml', `stage: end\nscm: git\nmodel: |\n  ${types}`],
  ['make.py', `print("""${scm}""")`],
  ['make', `#!/bin/sh\necho "${machines}"`],
  ['style.css', '.outputs { color: red }'],
  ['run.out', 'ERROR: failed! retry; later\nINFO: done'],
  ['picture.png', '\x89PNG\r\n\x1a\n\0\0\0'],
  ['empty.txt', ''],
])('%s is something else', (name, text) => expect(identify(text, name)).toEqual({ kind: 'other' }));

test.each([
  ['certificate', readFileSync(inGallery('tcp', 'protocol.cert.json'))],
  ['table', readFileSync(inGallery('flow-control', 'fig-8.3.table'))],
  ['table', '00 10: [alpha: a*]'],
])('a %s is known by its content', (kind, text) => expect(identify(text, 'x.txt')).toEqual({ kind }));

test('so is what convert writes', () => {
  for (const format of ['dot', 'mermaid', 'promela'] as const)
    expect(identify(convert(model, format), 'x.txt')).toEqual({ kind: 'export', format });
  expect(identify(convert(model, 'scm'))).toEqual({ kind: 'protocol', format: 'scm', exported: true });
  expect(identify(scm)).toEqual({ kind: 'protocol', format: 'scm', exported: false });
});
