// Graphviz cannot be interrupted, so what it is given is chosen by size beforehand.
import type { Viz } from '@viz-js/viz';
import type { Drawing } from '../../formats/diagram.js';
import { diagramDot } from '../../formats/dot.js';
import { Html } from './html.js';

/** Costs in milliseconds, fitted to random graphs of up to 250 arrows on one core. */
const COST = { drawing: 3, item: 0.5, line: 0.2, detour: 0.1 };
const MOST_PER_DRAWING = 350;
const MOST_PER_PAGE = 1500;
const LOADING = 100;
/** How many times its cost must be left on the clock for work to start, since machines and graphs differ. */
const CAUTION = 4;

/** Points of width that the page offers, and how far a drawing may shrink to fit before it scrolls instead. */
const PAGE_WIDTH = 780;
const LEAST_SCALE = 0.75;

/** How many pairs of neighbours a spanning forest leaves out. */
function cycleCount({ nodes, arrows }: Drawing): number {
  const parents = [...nodes.keys()];
  const root = (node: number): number => (parents[node] === node ? node : root(parents[node]));
  const closing = new Set<string>();
  const seen = new Set<string>();
  for (const { from, to } of arrows) {
    const pair = `${Math.min(from, to)} ${Math.max(from, to)}`;
    if (from !== to && !seen.has(pair) && root(from) === root(to)) closing.add(pair);
    seen.add(pair);
    parents[root(from)] = root(to);
  }
  return closing.size;
}

/** Most of the time goes on arrows that close a cycle, each of which may have to pass every node. */
function costOf(diagram: Drawing): number {
  const items = [...diagram.nodes, ...diagram.arrows];
  const plain = items.reduce((sum, { label }) => sum + COST.item + COST.line * label.length, COST.drawing);
  return plain > MOST_PER_DRAWING ? plain : plain + COST.detour * cycleCount(diagram) * diagram.nodes.length;
}

/** Graphviz has escaped the names. Its ids would repeat from one drawing to the next, and its titles are our numbers. */
function embedded(svg: string): Html {
  const bare = svg
    .slice(svg.indexOf('<svg'))
    .replace(/<!--[^]*?-->|<title>[^<]*<\/title>/g, '')
    .replace(/<g id="[^"]*"/g, '<g');
  const fitted = bare.replace(/width="([\d.]+)pt" height="([\d.]+)pt"/, (_, width: string, height: string) => {
    const scale = Math.max(LEAST_SCALE, Math.min(1, PAGE_WIDTH / Number(width)));
    return `width="${Math.round(scale * Number(width))}pt" height="${Math.round(scale * Number(height))}pt"`;
  });
  return new Html(fitted);
}

/** Gives nothing for a diagram that is too tangled to read, or that the page or the clock has no room for. */
export type Painter = (diagram: Drawing, attributes: string[]) => Html | undefined;

/** WebAssembly reserves gigabytes of address space, which `ulimit -v` may refuse, and Node can be run without it. */
async function loadGraphviz(): Promise<Viz | undefined> {
  const { instance } = await import('@viz-js/viz');
  try {
    return await instance();
  } catch {
    return undefined;
  }
}

export async function createPainter(deadline: number): Promise<Painter> {
  const inTime = (cost: number): boolean => Date.now() + CAUTION * cost < deadline;
  if (!inTime(LOADING)) return () => undefined;
  const graphviz = await loadGraphviz();
  if (!graphviz) return () => undefined;
  let left = MOST_PER_PAGE;
  return (diagram, attributes) => {
    const cost = costOf(diagram);
    if (cost > Math.min(left, MOST_PER_DRAWING) || !inTime(cost)) return undefined;
    left -= cost;
    try {
      return embedded(graphviz.renderString(diagramDot(diagram, attributes), { format: 'svg' }));
    } catch {
      // Some layouts overrun Graphviz's stack, after which its memory cannot be trusted.
      left = 0;
      return undefined;
    }
  };
}
