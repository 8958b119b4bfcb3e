import type { ClaimResult } from '../../checker/index.js';
import type { Step } from '../../shared/documents.js';
import type { Protocol } from '../../shared/protocol.js';
import { decodeText } from '../../shared/text.js';
import { numbered } from '../semantics/system.js';
import { lineFinder } from './lines.js';
import type { Model } from './model.js';

/** Finds the line of a path in JSON text, or of as much of the path as exists. */
export async function jsonLocator(input: string | Uint8Array): Promise<(path: (string | number)[]) => number> {
  const { findNodeAtLocation, parseTree } = await import('jsonc-parser');
  const text = decodeText(input);
  const root = parseTree(text);
  const lineAt = lineFinder(text);
  return (path) => {
    let node = root;
    for (const step of path) {
      const child = node && findNodeAtLocation(node, [node.type === 'array' ? Number(step) : String(step)]);
      if (!child) break;
      node = child;
    }
    return lineAt(node?.offset ?? 0);
  };
}

/** The move to point at for a verdict: the one that is rejected, the one at which a machine hangs, or a run's last. */
export function moveAtFault({ machines }: Protocol, result: ClaimResult): Step | undefined {
  if (result.verdict === 'rejected') return result.rejection.move;
  if (result.verdict !== 'refuted' || result.kind === 'reachable') return undefined;
  const { kind, part = '', trace, end } = result;
  const waitingAt = (name: string): Step | undefined => machines.get(name)!.states.get(end.state[name])![0];
  if (kind === 'progress') return waitingAt(part.slice('machine '.length)) ?? trace.at(-1);
  if (trace.length > 0 || (kind !== 'deadlock-free' && kind !== 'never-stuck')) return trace.at(-1);
  const unfinished = [...machines].filter(([name, { final }]) => !final.has(end.state[name]));
  return unfinished.map(([name]) => waitingAt(name)).find((move) => move !== undefined);
}

/** Finds the line of a move or, without one, of a claim in the file that a model came from. */
export async function locator({
  document,
  text = '',
  offsets,
}: Model): Promise<(move?: Step, claim?: string) => number | undefined> {
  const lineOfPath = offsets ? undefined : await jsonLocator(text);
  const lineAt = lineFinder(text);
  const machines = numbered(document.machines.map(({ name }) => name));
  const claims = numbered(document.claims?.map((claim) => (typeof claim === 'string' ? claim : claim.name)) ?? []);
  return (move, claim = '') => {
    const machine = move && machines.get(move.machine);
    if (move && machine !== undefined) {
      const { states } = document.machines[machine];
      const moves = Object.hasOwn(states, move.from) ? states[move.from] : [];
      const index = moves.findIndex((other) =>
        (['send', 'receive', 'on', 'to'] as const).every((key) => other[key] === move[key]),
      );
      if (lineOfPath) return lineOfPath(['machines', machine, 'states', move.from, index]);
      if (index >= 0) return lineAt(offsets!.get(moves[index])!);
    }
    return claims.has(claim) ? lineOfPath?.(['claims', claims.get(claim)!]) : undefined;
  };
}
