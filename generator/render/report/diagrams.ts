import { describeStep } from '../../../checker/index.js';
import { show } from '../../../shared/errors.js';
import type { System } from '../../model/system.js';
import { channelEdges, machineEdges } from '../../formats/diagram.js';
import { communicationDot, machineDot } from '../../formats/dot.js';
import { Html, markup } from './html.js';

/** Past this many arrows a drawing is slow to lay out and of no use to read, so a list takes its place. */
const MOST_ARROWS = 250;
const MOST_OPEN = 8;
/** Points of width that the page offers, and how far a drawing may shrink to fit before it scrolls instead. */
const PAGE_WIDTH = 780;
const LEAST_SCALE = 0.75;

export async function diagrams(system: System): Promise<{ graph: Html; machines: Html }> {
  const graphviz = await (await import('@viz-js/viz')).instance();
  function draw(dot: () => string, arrows: number, fallback: () => string[]): Html {
    if (arrows > MOST_ARROWS)
      return markup`<div class="pane"><pre>${fallback().map((line) => markup`${line}\n`)}</pre></div>`;
    const svg = graphviz.renderString(dot(), { format: 'svg' });
    // Graphviz has escaped the names. Its ids would repeat from one drawing to the next, and its titles are our numbers.
    const bare = svg
      .slice(svg.indexOf('<svg'))
      .replace(/<!--[^]*?-->|<title>[^<]*<\/title>/g, '')
      .replace(/<g id="[^"]*"/g, '<g');
    const fitted = bare.replace(/width="([\d.]+)pt" height="([\d.]+)pt"/, (_, width: string, height: string) => {
      const scale = Math.max(LEAST_SCALE, Math.min(1, PAGE_WIDTH / Number(width)));
      return `width="${Math.round(scale * Number(width))}pt" height="${Math.round(scale * Number(height))}pt"`;
    });
    return markup`<div class="pane">${new Html(fitted)}</div>`;
  }

  const links = channelEdges(system);
  const name = (machine: number): string => show(system.machines[machine].name);
  const graph = draw(
    () => communicationDot(system),
    links.length,
    () => links.map(({ from, to, labels }) => `${labels[0]}: ${name(from)} to ${name(to)}`),
  );
  const machines = system.machines.map((machine, at) => {
    const drawing = draw(
      () => machineDot(machine),
      machineEdges(machine).length,
      () => machine.moves.flat().map(({ step }) => describeStep(step)),
    );
    return markup`<details${at < MOST_OPEN && markup` open`}><summary>${machine.name}</summary>${drawing}</details>`;
  });
  return { graph, machines: markup`<div class="machines">${machines}</div>` };
}
