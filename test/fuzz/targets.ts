// One fuzzing target for each reader, and one for the checker. A target throws if it finds a fault.
import { readFileSync } from 'node:fs';
import { check, DEFAULT_LIMITS, InputError, parseCertificate, parseProtocol } from '../../checker/index.ts';
import { identify } from '../../generator/formats/registry.ts';
import { warningsOf } from '../../generator/formats/warnings.ts';
import { parse, parseTable, prove } from '../../generator/index.ts';
import { inFile } from '../../shared/errors.ts';
import { parseJson } from '../../shared/json.ts';
import { range } from '../support/build.ts';
import { Plain } from '../support/plain.ts';
import { Random, randomProtocol } from '../support/random.ts';

/** Says whether the input was accepted. */
export type Target = (random: Random) => boolean;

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

/** The only way to refuse is an InputError that names the file, on one printable line. */
function accepts(attempt: () => unknown): boolean {
  try {
    attempt();
    return true;
  } catch (error) {
    if (
      error instanceof InputError &&
      /^input\P{Cc}+$/u.test(error.message) &&
      !error.message.includes('too large or too deep')
    )
      return false;
    throw error;
  }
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

/** Changes, drops or copies one value somewhere in a JSON value, keeping its type as a rule. */
function mutateJson(random: Random, root: object, names: string[]) {
  const slots: [Record<string, unknown>, string][] = [];
  const collect = (value: unknown) => {
    if (typeof value !== 'object' || value === null) return;
    for (const [key, item] of Object.entries(value)) {
      if (key !== 'format' && key !== 'version') slots.push([value as never, key]);
      collect(item);
    }
  };
  collect(root);
  const [parent, key] = random.pick(slots);
  const value = parent[key];
  const kin = (name: string) => name[0] === String(value)[0] || name.length === String(value).length;
  if (typeof value === 'boolean') parent[key] = !value;
  else if (typeof value === 'string' && random.chance(90)) parent[key] = random.pick(names.filter(kin)) ?? 'end';
  else if (Array.isArray(parent))
    parent.splice(Number(key), 1, ...(random.chance(75) ? [] : [value, structuredClone(value)]));
  else delete parent[key];
}

/** Alters real certificates and their protocols. A plain search says which verdicts would be false. */
async function checkerTarget(seeds: number): Promise<Target> {
  const cases: { protocol: string; certificate: string; truth: ReturnType<Plain['search']> }[] = [];
  for (const seed of range(seeds)) {
    const document = randomProtocol(new Random(Math.imul(seed, 2654435761)));
    const { text } = await prove(document, { rule: seed % 4 === 0 ? 'sets' : 'auto', budget: 3e5, timeout: 1e6 });
    if (text.length < 6000)
      cases.push({ protocol: JSON.stringify(document), certificate: text, truth: new Plain(document).search(150) });
  }
  return (random) => {
    const chosen = random.pick(cases);
    const [protocol, certificate] = [JSON.parse(chosen.protocol), JSON.parse(chosen.certificate)];
    const claims = new Plain(protocol).claims();
    const names = [...new Set((chosen.protocol + chosen.certificate).match(/"[^"]*":?/g))].flatMap((name) =>
      name.endsWith(':') ? [] : JSON.parse(name),
    );
    const editsProtocol = random.chance(40);
    if (editsProtocol) mutateJson(random, random.chance(85) ? protocol.machines : protocol.channels, names);
    for (let edits = random.below(3); edits > 0; edits--) mutateJson(random, certificate, names);
    // Offer a proof or a run for a claim that it was not made for.
    for (const item of random.subset([...(certificate.proofs ?? []), ...(certificate.runs ?? [])], 40)) {
      if (item.covers) item.covers.push({ claim: random.pick(claims) });
      else item.claim = random.pick(claims);
    }
    if (random.chance(50)) certificate.runs = [];

    return accepts(() => {
      const results = check(
        parseProtocol(JSON.stringify(protocol), 'input'),
        parseCertificate(JSON.stringify(certificate), 'input'),
        { file: 'input' },
      );
      const { complete, shortest } = editsProtocol ? new Plain(protocol).search(150) : chosen.truth;
      for (const { name, verdict } of results) {
        const wrong = shortest.has(name) ? verdict === 'proved' : complete && verdict === 'refuted';
        if (wrong) throw new Error(`${name} is wrongly ${verdict}: ${JSON.stringify({ protocol, certificate })}`);
      }
    });
  };
}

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
    table: reader(tables, (bytes) => parseTable(bytes, duplex, 'input')),
    checker: await checkerTarget(seeds),
  };
}
