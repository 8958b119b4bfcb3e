// Alterations that add what a file may lack, which `scramble` cannot do, or that keep several places in step.
import type { Random } from '../../../support/random.ts';
import { BUILT_IN } from '../judge/claims.ts';
import type { Certificate, Node, ProtocolDocument, TableDocument, Tree } from '../judge/documents.ts';
import { unique } from '../judge/protocol.ts';

export interface Files {
  protocol: ProtocolDocument;
  certificate: Certificate;
}

const TOKENS = ['(', ')', '()', '(())', '|', '*', '+', '?', '.', '.*', "'a'", "'", '\u00a0'];

/** Each is applied to a random item, if there is one. */
type Edit = () => void;

export function namesIn({
  machines,
  channels,
}: ProtocolDocument): Record<'machines' | 'channels' | 'states' | 'messages', string[]> {
  const moves = machines.flatMap(({ states }) => Object.values(states).flat());
  return {
    machines: machines.map(({ name }) => name),
    channels: channels.map(({ name }) => name),
    states: unique(machines.flatMap(({ states }) => Object.keys(states))),
    messages: unique(moves.map((move) => move.send ?? move.receive)),
  };
}

function toolsFor(random: Random, protocol: ProtocolDocument) {
  const names = namesIn(protocol);
  const name = (kind: keyof typeof names): string => (random.chance(88) && random.pick(names[kind])) || 'ghost';
  const on = <T>(items: T[], change: (item: T) => unknown): Edit[] =>
    items.length > 0 ? [() => void change(random.pick(items))] : [];
  return { names, name, on };
}

export function protocolEdits(random: Random, { protocol }: Files): Edit[] {
  const { name, on } = toolsFor(random, protocol);
  const { channels, machines } = protocol;
  const claims = (protocol.claims ?? []).filter((claim) => typeof claim !== 'string');
  const alternatives = claims.flatMap((claim) => claim.never ?? claim.reachable ?? claim.canAlwaysReach ?? []);
  const token = (): string => (random.chance(40) ? name('messages') : random.pick(TOKENS));
  const expression = (): string => Array.from({ length: random.below(5) }, token).join(random.pick([' ', ' ', '']));
  const action = (): object =>
    random.pick([
      {},
      { send: name('messages'), on: name('channels') },
      { receive: name('messages'), on: name('channels') },
    ]);
  const addMove = ({ states }: (typeof machines)[number]): unknown =>
    random
      .pick(Object.values(states))
      .splice(random.below(2), 0, { ...action(), to: random.pick(Object.keys(states)) });
  return [
    ...on(channels, (channel) => (channel.capacity = random.pick([undefined, 0, 1, 2, 3]))),
    ...on(channels, (channel) => (channel.capacity = random.pick([undefined, 0, 1, 2, 3]))),
    ...on(channels, (channel) => (channel.lossy = !channel.lossy)),
    ...on(channels, (channel) => (channel[random.pick(['from', 'to'] as const)] = name('machines'))),
    ...on(channels, (channel) => delete channel.messages),
    ...on(machines, (machine) => (machine.final = random.subset(Object.keys(machine.states)))),
    ...on(machines, (machine) => (machine.initial = random.some(Object.keys(machine.states)))),
    ...on(machines, (machine) => (machine.states.ghost = [])),
    ...on(machines, addMove),
    ...on(machines, addMove),
    ...on(machines, addMove),
    ...on(machines, (machine) => machines.push({ ...machine, name: 'ghost' })),
    ...on(claims, (claim) => (claim.name = random.pick(BUILT_IN))),
    ...on(alternatives, (one) => (one.channels = { ...one.channels, [name('channels')]: expression() })),
    ...on(alternatives, (one) => (one.channels = { ...one.channels, [name('channels')]: expression() })),
    () => (protocol.claims ??= []).push(random.pick(BUILT_IN)),
    () => channels.splice(random.below(2), 0, { name: 'ghost' }),
    () => (protocol.except = random.subset(['never-stuck', 'progress', 'progress'])),
  ];
}

export function certificateEdits(random: Random, { protocol, certificate }: Files): Edit[] {
  const { names, name, on } = toolsFor(random, protocol);
  const { proofs, runs } = certificate;
  const tables: TableDocument[] = [...proofs, ...unique(runs.map((run) => run.afterwards))];
  const folded = unique(tables.map((table) => table.folded));
  const nodes = folded[0]?.nodes ?? certificate.nodes;
  const covers = proofs.flatMap((proof) => proof.covers);
  const stages = proofs.flatMap((proof) => proof.stages ?? []);
  const rows = stages.flatMap((stage) => stage.rows);
  const choices = proofs.flatMap((proof) => proof.steps ?? []);
  const node = (): string => random.pick(['end', ...nodes.map(([name]) => name)]);
  const letter = ([, place]: Node): string => name(folded[0] && place.startsWith('machine ') ? 'states' : 'messages');
  const part = (): string =>
    random.pick([
      `machine ${name('machines')}`,
      `channel ${name('channels')}`,
      'alternative 1',
      'alternative 2',
      'target',
    ]);
  const tree = (): Tree =>
    random.chance(60)
      ? random.some(names.machines, 70)
      : { test: name('channels'), empty: tree(), head: { [name('messages')]: tree() } };
  const hide = ({ machines, table }: TableDocument): void => {
    machines.pop();
    for (const [states] of table) states.pop();
  };
  const addEdge = (to: (from: Node) => string): Edit[] => on(nodes, (from) => (from[2][letter(from)] = to(from)));
  const addEntry = ({ machines, table }: TableDocument): unknown =>
    table.push([machines.map(() => name('states')), node()]);
  return [
    ...addEdge(([self]) => self),
    ...addEdge(([, , edges, next]) => random.pick([...Object.values(edges), next ?? 'end'])),
    ...addEdge(([, , edges, next]) => random.pick([...Object.values(edges), next ?? 'end'])),
    ...on(nodes, (from) => (from[3] = from[3] ? null : random.pick([...Object.values(from[2]), 'end']))),
    ...on(tables, hide),
    ...on(tables, addEntry),
    ...on(
      tables.flatMap(({ table }) => table),
      (entry) => (entry[2] = tree()),
    ),
    ...on(
      tables.flatMap(({ table }) => table),
      (entry) => entry.splice(2),
    ),
    ...on(proofs, (proof) => (proof.synchronous = random.subset([name('channels'), name('channels')]))),
    ...on(proofs, (proof) => (proof.stages ??= []).push({ rows: [[random.below(3), [[node()]]]] })),
    ...on(folded, ({ order }) => order.splice(random.below(order.length + 1), 0, part())),
    ...on(folded, (one) =>
      (one.blocked ??= []).splice(random.below(3), 0, [random.subset(names.machines), random.pick([node(), null])]),
    ),
    ...on(
      covers,
      (cover) =>
        (cover.parts = random.chance(30)
          ? undefined
          : [part(), part(), ...(cover.parts ?? [])].slice(0, 1 + random.below(3))),
    ),
    ...on(covers, (cover) => (cover.when = { machine: name('machines'), states: random.subset(names.states, 85) })),
    ...on(covers, (cover) => (cover.stage = random.below(3))),
    ...on(
      covers,
      (cover) =>
        ((cover.words ??= [])[0] = {
          ...cover.words[0],
          [name('channels')]: [[random.chance(70), random.chance(50) ? {} : { [name('messages')]: 0 }]],
        }),
    ),
    ...on(stages, (stage) => (stage.after = random.pick([undefined, 0, 1]))),
    ...on(
      stages,
      (stage) => (stage.weights = { ...stage.weights, [name('channels')]: { [name('messages')]: random.below(3) } }),
    ),
    ...on(rows, ([, pieces]) =>
      pieces.splice(
        random.below(pieces.length + 1),
        0,
        random.pick([[node()], [node(), random.below(4), 0, random.below(3)]]),
      ),
    ),
    ...on(choices, (choice) => (choice.lost = choice.lost ? undefined : true)),
    ...on(choices, (choice) => (choice.nth = random.below(2))),
    ...on(
      choices,
      (choice) => (choice.partner = random.pick([undefined, { machine: name('machines'), nth: random.below(2) }])),
    ),
    ...on(runs, (run) => run.steps.splice(random.below(run.steps.length + 1))),
    ...on(runs, (run) => (run.part = part())),
    ...on(runs, (run) => (run.afterwards = random.pick([undefined, { machines: [], table: [[[], 'end']] }]))),
    ...on(runs, (run) =>
      proofs.push({ covers: [{ claim: run.claim, parts: [part()] }], machines: [], table: [[[], 'end']] }),
    ),
    ...on(
      runs.flatMap((run) => run.steps),
      (step) => (step.lost = step.lost ? undefined : true),
    ),
    () => certificate.channels.splice(random.below(3), 0, name('channels')),
  ];
}
