import { describeStep } from '../../../checker/index.js';
import { show } from '../../../shared/errors.js';
import { communicationDiagram, machineDiagram } from '../../formats/diagram.js';
import type { Channel, System } from '../../model/system.js';
import { type Html, markup } from './html.js';
import { createPainter } from './painter.js';

const MOST_OPEN = 8;
const MOST_LISTED = 1000;
/** Up to this many machines fit in a row. */
const MOST_IN_A_ROW = 6;

/** Takes the place of a drawing. */
function list<T>(items: T[], describe: (item: T) => string): Html {
  const shown = items.slice(0, MOST_LISTED).map((item) => markup`${describe(item)}\n`);
  const more = items.length - shown.length;
  return markup`<pre>${shown}${more > 0 && `and ${more} more`}${items.length === 0 && 'none'}</pre>`;
}

/** The communication graph and the machines. Each is drawn if that is quick, and listed otherwise. */
export async function diagrams(system: System, deadline: number): Promise<{ graph: Html; machines: Html }> {
  const paint = await createPainter(deadline);
  const names = (users: number[]): string => users.map((at) => show(system.machines[at].name)).join(', ') || 'nobody';
  const describeChannel = ({ name, lossy, writers, readers }: Channel): string =>
    `${show(name)}${lossy ? ' (lossy)' : ''}: from ${names(writers)} to ${names(readers)}`;

  const links = communicationDiagram(system);
  // Many machines with few channels are most often a ring or a star, which a row would stretch out of sight.
  const round = links.nodes.length > MOST_IN_A_ROW && links.arrows.length <= 2 * links.nodes.length;
  const graph = paint(links, [round ? 'layout=circo' : 'rankdir=LR']) ?? list(system.channels, describeChannel);

  const machines = system.machines.slice(0, MOST_LISTED).map((machine, at) => {
    const { name, states, initial, final, moves } = machine;
    const named = (which: string[]): string => which.map(show).join(', ') || 'none';
    const body =
      paint(machineDiagram(machine), []) ??
      markup`<pre>initial: ${named(initial.map((state) => states[state]))}
final:   ${named(states.filter((_, state) => final[state]))}</pre>${list(moves.flat(), ({ step }) => describeStep(step))}`;
    return markup`<details${at < MOST_OPEN && markup` open`}><summary>${name}</summary><div class="pane">${body}</div></details>`;
  });
  const more = system.machines.length - machines.length;
  return {
    graph: markup`<div class="pane">${graph}</div>`,
    machines: markup`<div class="machines">${machines}</div>${more > 0 && markup`<p class="note">The protocol has ${more} more machines.</p>`}`,
  };
}
