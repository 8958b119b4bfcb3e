// Where a certificate names the nodes of its `nodes`. A folded table has nodes of its own.
import type { CertificateDocument, Entry, Piece, Proof, Rows, Run } from '../../shared/documents.js';

type Body = Pick<CertificateDocument, 'runs' | 'proofs'>;

/** The same runs and proofs, with each of those names replaced. */
export function renameNodes({ runs, proofs }: Body, rename: (name: string) => string): Body {
  function inTable<T extends Rows & Pick<Proof, 'stages'>>(rows: T): T {
    if (rows.folded) return rows;
    const table = rows.table.map(([states, node, ...tree]): Entry => [states, rename(node), ...tree]);
    const inPiece = (piece: Piece): Piece => piece.with(0, rename(piece[0])) as Piece;
    const stages = rows.stages?.map((stage) => ({
      ...stage,
      rows: stage.rows.map(([at, pieces]) => [at, pieces.map(inPiece)]),
    }));
    return { ...rows, table, ...(stages && { stages }) };
  }
  const inRun = (run: Run): Run => (run.afterwards ? { ...run, afterwards: inTable(run.afterwards) } : run);
  return { runs: runs.map(inRun), proofs: proofs.map(inTable) };
}

export function namedNodes(body: Body): Set<string> {
  const names = new Set<string>();
  renameNodes(body, (name) => (names.add(name), name));
  return names;
}

/** The oldest version of the format that has all that these runs and proofs use. */
export function versionFor({ runs, proofs }: Body): CertificateDocument['version'] {
  const isNew = ({ folded, steps, stages, covers }: Proof): unknown =>
    folded ?? steps ?? stages ?? covers.find(({ stage, words }) => stage !== undefined || words);
  return runs.some(({ part, afterwards }) => part !== undefined || afterwards) || proofs.some(isNew) ? 2 : 1;
}
