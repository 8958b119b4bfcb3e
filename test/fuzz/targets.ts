// One fuzzing target for each reader, and several for the checker.
import { readFileSync } from 'node:fs';
import { DEFAULT_LIMITS, parseCertificate } from '../../checker/index.ts';
import { identify } from '../../generator/formats/registry.ts';
import { warningsOf } from '../../generator/formats/warnings.ts';
import { parse, parseTable } from '../../generator/index.ts';
import { inFile } from '../../shared/in-file.ts';
import { parseJson } from '../../shared/json.ts';
import { protocol } from '../support/build.ts';
import type { Random } from '../support/random.ts';
import { accepts, type Target } from './accepts.ts';
import { arbitrary, checkerTarget, generated } from './checker.ts';
import { projectionTarget } from './scribble.ts';

const read = (path: string) => readFileSync(new URL(`../../${path}`, import.meta.url), 'utf8');
const ODDITIES = [
  '__proto__',
  '""',
  '-1',
  '1e999',
  '99999999999',
  'null',
  '[]',
  '{}',
  '/*',
  '*/',
  '--',
  '//',
  '#',
  "'",
  '\\',
  '\0',
  '\ud800',
  '\n',
  'é',
];
const tokensOf = (text: string) => text.match(/"[^"\n]*"|\w+|\s+|[^]/g)!;

function mutateText(random: Random, sample: string): Uint8Array {
  const tokens = tokensOf(sample);
  for (let edits = random.pick([1, 1, 1, 2, 4]); edits > 0; edits--) {
    const at = random.below(tokens.length || 1);
    const stretch = tokens.slice(at, at + 1 + random.below(8)).join('');
    const alike = tokens.filter((token) => /^["\w]/.test(token) && token.startsWith('"') === stretch.startsWith('"'));
    const replacement = random.pick([
      [],
      [random.pick(ODDITIES)],
      [random.pick(alike) ?? ''],
      [random.pick(alike) ?? ''],
      [stretch, tokens[at] ?? ''],
    ]);
    const luck = random.below(50);
    if (luck === 0) tokens.splice(at, 0, stretch.slice(0, 40).repeat(2000));
    else if (luck === 1) tokens.length = at;
    else tokens.splice(at, random.pick([1, 1, 1, 3]), ...replacement);
  }
  const bytes = Buffer.from(tokens.join(''), random.chance(5) ? 'utf16le' : 'utf8');
  if (random.chance(5)) bytes[random.below(bytes.length || 1)] = random.below(256);
  return bytes;
}

function reader(samples: string[], attempt: (bytes: Uint8Array) => unknown): Target {
  return (random) => accepts(() => attempt(mutateText(random, random.pick(samples))));
}

/** Whatever can be read must be found in a folder, even under a name that speaks against it. */
function readProtocol(bytes: Uint8Array) {
  const { kind } = identify(bytes, 'notes.md');
  warningsOf(parse(bytes, 'input'));
  if (kind !== 'protocol') throw new Error(`a protocol is taken for: ${kind}`);
}

/** It has each key that version 2 adds to a protocol. */
const VERSION_2 = JSON.stringify({
  ...protocol({ A: ['s c!a t', 't d?b s'], B: ['u c?a v', 'v d!b u'] }, { except: ['progress'] }),
  channels: [
    { name: 'c', capacity: 0, from: 'A', to: ['B'] },
    { name: 'd', capacity: 2, lossy: true },
  ],
  claims: [
    'can-finish',
    { name: 'home', canAlwaysReach: [{ states: { A: 's' }, channels: { d: 'b?' } }] },
    { name: 'possible', reachable: [{ states: { B: ['v'] } }] },
  ],
});

export async function targets(seeds: number): Promise<Record<string, Target>> {
  const gallery = (name: string, file = 'protocol.json') => read(`certificates/${name}/${file}`);
  const model = (...files: string[]) =>
    reader(
      files.map((file) => read(`test/fixtures/samples/${file}`)),
      readProtocol,
    );
  const duplex = parse(gallery('alternating-bit-duplex'));
  const tables = [
    gallery('alternating-bit-duplex', 'fig-8.7.table'),
    "proof\n00 14 20 30: [alpha: ('EV'|OD)+ .?, beta: ()]\n | []\n01 14 20 30: ?",
  ];
  const [ranks, folded] = [arbitrary(seeds / 2, 'ranks'), arbitrary(seeds / 2, 'folded')];
  return {
    // Whatever the strict reader accepts, JSON.parse must accept too: it throws a SyntaxError otherwise.
    json: reader(['{"a": [1, -2.5e3, true, null, "x\\n\\u00e9"], "b": {"c": {}}}'], (bytes) =>
      inFile('input', () => parseJson(bytes, DEFAULT_LIMITS)),
    ),
    protocol: reader(
      [gallery('access'), gallery('websocket-close'), read('test/fixtures/version-1/shared.json')],
      readProtocol,
    ),
    certificate: reader(
      [
        gallery('two-parallel-channels', 'protocol.cert.json'),
        read('test/fixtures/version-1/window-too-wide.cert.json'),
      ],
      (bytes) => parseCertificate(bytes, 'input'),
    ),
    'KMC machines': model('machines.fsm', 'named.fsa'),
    'KMC session types': model('types.txt'),
    McScM: model('shared.scm'),
    Scribble: model('order.scr', 'relay.nuscr'),
    'Scribble projection': projectionTarget,
    table: reader(tables, (bytes) => parseTable(bytes, duplex, 'input')),
    'version 2 protocol': reader([VERSION_2], readProtocol),
    'version 2 certificate': reader(
      [...ranks, ...folded].map(({ certificate }) => certificate),
      (bytes) => parseCertificate(bytes, 'input'),
    ),
    'checker, version 1': checkerTarget(await generated(seeds, 1)),
    'checker, version 2': checkerTarget(await generated(seeds / 2, 2)),
    'checker, ranks': checkerTarget(ranks),
    'checker, folded tables': checkerTarget(folded),
  };
}
