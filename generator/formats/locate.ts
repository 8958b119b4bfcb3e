import type { Step } from '../../shared/documents.js';
import { decodeText, placeOf } from '../../shared/text.js';
import type { Model } from './model.js';

const lineAt = (text: string, offset: number): number => parseInt(placeOf(text, offset));

/** Finds the line of a path in JSON text, or of as much of the path as exists. */
export async function jsonLocator(input: string | Uint8Array): Promise<(path: (string | number)[]) => number> {
  const { findNodeAtLocation, parseTree } = await import('jsonc-parser');
  const text = decodeText(input);
  const root = parseTree(text);
  return (path) => {
    let node = root;
    for (const step of path) {
      const child = node && findNodeAtLocation(node, [node.type === 'array' ? Number(step) : String(step)]);
      if (!child) break;
      node = child;
    }
    return lineAt(text, node?.offset ?? 0);
  };
}

/** Finds the line of a move or, without one, of a claim in the file that a model came from. */
export async function locator({
  document,
  text = '',
  offsets,
}: Model): Promise<(move?: Step, claim?: string) => number | undefined> {
  const lineOfPath = offsets ? undefined : await jsonLocator(text);
  return (move, claim) => {
    const machine = document.machines.findIndex(({ name }) => name === move?.machine);
    if (move && machine >= 0) {
      const moves = new Map(Object.entries(document.machines[machine].states)).get(move.from) ?? [];
      const index = moves.findIndex((other) =>
        (['send', 'receive', 'on', 'to'] as const).every((key) => other[key] === move[key]),
      );
      if (lineOfPath) return lineOfPath(['machines', machine, 'states', move.from, index]);
      if (index >= 0) return lineAt(text, offsets!.get(moves[index])!);
    }
    const index =
      document.claims?.findIndex((other) => (typeof other === 'string' ? other : other.name) === claim) ?? -1;
    return index >= 0 ? lineOfPath?.(['claims', index]) : undefined;
  };
}
