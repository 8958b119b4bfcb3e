// Certificates written out in tests, without the generator.
import { check, parseCertificate, parseProtocol } from '../../checker/index.ts';
import type { CertificateDocument, Cover, Proof, ProtocolDocument, Run, Tree } from '../../shared/documents.ts';
import { Nodes } from './nodes.ts';

/** Channels that are left out are empty. A string stands for messages of one letter each. */
export type Words = Record<string, string | string[]>;

export interface Sketch {
  covers: (string | Cover)[];
  /** Default: all. */
  machines?: string[];
  synchronous?: string[];
  /** States joined by spaces, then a list of contents or the name of a node. */
  table: [states: string, contents: Words[] | string, tree?: Tree][];
}

export function certificate(
  protocol: ProtocolDocument,
  sketches: Sketch[],
  more: Partial<CertificateDocument> = {},
): CertificateDocument {
  const channels = more.channels ?? protocol.channels.map(({ name }) => name);
  const nodes = new Nodes(channels, [...(more.nodes ?? [])]);
  const spell = (words: Words) => channels.map((name) => (Object.hasOwn(words, name) ? [...words[name]] : []));
  const proofs = sketches.map(({ covers, machines, synchronous, table }): Proof => ({
    covers: covers.map((cover) => (typeof cover === 'string' ? { claim: cover } : cover)),
    machines: machines ?? protocol.machines.map(({ name }) => name),
    synchronous,
    table: table.map(([states, contents, ...tree]) => [
      states.split(' ').filter(Boolean),
      typeof contents === 'string' ? contents : nodes.of(contents.map(spell)),
      ...tree,
    ]),
  }));
  return { format: 'fifocert-certificate', version: 1, runs: [], ...more, channels, proofs, nodes: nodes.rows };
}

/** A run from steps such as `A s c!m t`, with `lost` after a send that is lost. */
export function run(claim: string, start: Record<string, string>, lines: string[]): Run {
  const steps = lines.map((line) => {
    const [machine, from, action, to, lost] = line.split(' ');
    if (to === undefined) return { machine, from, to: action };
    const [on, message] = action.split(/[!?]/);
    return {
      machine,
      from,
      [action.includes('!') ? 'send' : 'receive']: message,
      on,
      to,
      ...(lost && { lost: true as const }),
    };
  });
  return { claim, start, steps };
}

/** Goes through the text of both files, as the command does. */
export function judge(protocol: ProtocolDocument, document: unknown, ...claims: string[]) {
  return check(parseProtocol(JSON.stringify(protocol)), parseCertificate(JSON.stringify(document)), { claims });
}

/** The verdict or, for a rejection, the obligation that failed. */
export function outcome(protocol: ProtocolDocument, document: unknown, claim: string): string {
  const [result] = judge(protocol, document, claim);
  if (result.verdict === 'rejected' && !/\w \w/.test(result.rejection.reason)) return 'a rejection without a reason';
  return result.verdict === 'rejected' ? result.rejection.obligation : result.verdict;
}
