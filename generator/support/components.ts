/** The strongly connected components of a graph, each after those that it leads to (Tarjan, without recursion). */
export function components(successors: number[][]): number[][] {
  const result: number[][] = [];
  const index = successors.map(() => 0);
  const low = index.slice();
  const cursor = index.slice();
  const open: number[] = [];
  const DONE = 2 ** 30;
  let count = 0;
  for (let root = 0; root < successors.length; root++) {
    const path = index[root] === 0 ? [root] : [];
    while (path.length > 0) {
      const node = path[path.length - 1];
      if (index[node] === 0) {
        index[node] = low[node] = ++count;
        open.push(node);
      }
      if (cursor[node] < successors[node].length) {
        const next = successors[node][cursor[node]];
        if (index[next] === 0) path.push(next);
        else {
          low[node] = Math.min(low[node], low[next]);
          cursor[node]++;
        }
        continue;
      }
      path.pop();
      if (low[node] !== index[node]) continue;
      const component = open.splice(open.lastIndexOf(node));
      for (const member of component) low[member] = DONE;
      result.push(component);
    }
  }
  return result;
}
