/** The nodes of a shortest cycle through the least node of a strongly connected component, which must have a cycle. */
export function shortestCycle(component: number[], successors: number[][]): number[] {
  const inside = new Set(component);
  const first = component.reduce((least, node) => Math.min(least, node));
  const cameFrom = new Map([[first, first]]);
  for (const node of cameFrom.keys())
    for (const next of successors[node]) if (inside.has(next) && !cameFrom.has(next)) cameFrom.set(next, node);
  const backwards = [[...cameFrom.keys()].find((node) => successors[node].includes(first))!];
  while (backwards.at(-1) !== first) backwards.push(cameFrom.get(backwards.at(-1)!)!);
  return backwards.reverse();
}
