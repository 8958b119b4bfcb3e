import { describeStep } from '../../../checker/index.js';
import { show } from '../../../shared/errors.js';
import { BETWEEN_SENDS } from '../../formats/authored.js';
import { channelTraits, communicationDiagram, machineDiagram } from '../../formats/diagram.js';
import type { Channel, Machine, System } from '../../semantics/system.js';
import { listed } from '../../support/listed.js';
import { channelsOf, groupAlike } from './alike.js';
import { type Html, markup } from './html.js';
import { createPainter } from './painter.js';

const MOST_OPEN = 6;
const MOST_LISTED = 1000;
/** Up to this many machines fit in a row. */
const MOST_IN_A_ROW = 6;

const namesOf = ({ machines }: System, users: number[]): string =>
  users.map((at) => show(machines[at].name)).join(', ') || 'nobody';

function capacities(system: System): Html | false {
  const { channels } = system;
  if (channels.every(({ capacity }) => capacity === Infinity)) return false;
  const rows = channels.slice(0, MOST_LISTED).map(({ name, writers, readers, capacity, lossy }) => {
    const ends = [writers, readers].map((users) => namesOf(system, users));
    const cells = [show(name), ...ends, capacity < Infinity ? capacity : 'unbounded', lossy ? 'yes' : 'no'];
    return markup`<tr>${cells.map((cell) => markup`<td>${cell}</td>`)}</tr>\n`;
  });
  const head = ['Channel', 'From', 'To', 'Capacity', 'Lossy'].map((title) => markup`<th>${title}</th>`);
  const more = channels.length - rows.length;
  return markup`<p class="note">A send waits while its channel is full. With capacity 0, it waits for another machine to receive in the same step.${more > 0 && ` The table leaves out ${more} channels.`}</p>
<div class="pane"><table class="entries"><thead><tr>${head}</tr></thead><tbody>${rows}</tbody></table></div>`;
}

/** Takes the place of a drawing. */
function list<T>(items: T[], describe: (item: T) => string): Html {
  const shown = items.slice(0, MOST_LISTED).map((item) => markup`${describe(item)}\n`);
  const more = items.length - shown.length;
  return markup`<pre>${shown}${more > 0 && `and ${more} more`}${items.length === 0 && 'none'}</pre>`;
}

/** Says how the machines that are not drawn differ from the one that is. */
function likenesses(drawn: Machine, others: Machine[]): Html | false {
  const used = channelsOf(drawn);
  function describe(other: Machine): string {
    const swaps = channelsOf(other).flatMap((name, at) =>
      name === used[at] ? [] : `${show(name)} for ${show(used[at])}`,
    );
    return `${show(other.name)} is the same${swaps.length > 0 ? `, with ${swaps.join(', ')}` : ''}`;
  }
  return others.length > 0 && markup`<p class="note">This is ${drawn.name}.</p>${list(others, describe)}`;
}

/** The communication graph and the machines. Each is drawn if that is quick, and listed otherwise. */
export async function diagrams(
  system: System,
  deadline: number,
  expanded = false,
): Promise<{ graph: Html; machines: Html }> {
  const paint = await createPainter(deadline);
  const describeChannel = (channel: Channel): string =>
    `${show(channel.name)}${channelTraits(channel)}: from ${namesOf(system, channel.writers)} to ${namesOf(system, channel.readers)}`;

  const links = communicationDiagram(system);
  // Many machines with few channels are most often a ring or a star, which a row would stretch out of sight.
  const round = links.nodes.length > MOST_IN_A_ROW && links.arrows.length <= 2 * links.nodes.length;
  const graph = paint(links, [round ? 'layout=circo' : 'rankdir=LR']) ?? list(system.channels, describeChannel);

  // In an expansion, the name of a state between two sends mentions the next addressee, as its move does.
  const groups = groupAlike(system.machines, (state) => (expanded ? state.replace(BETWEEN_SENDS, '') : state));
  const machines = groups.slice(0, MOST_LISTED).map(([machine, ...others], at) => {
    const { states, initial, final, moves } = machine;
    const named = (which: string[]): string => which.map(show).join(', ') || 'none';
    const body =
      paint(machineDiagram(machine), []) ??
      markup`<pre>initial: ${named(initial.map((state) => states[state]))}
final:   ${named(states.filter((_, state) => final[state]))}</pre>${list(moves.flat(), ({ step }) => describeStep(step))}`;
    return markup`<details${at < MOST_OPEN && markup` open`}><summary>${listed([machine, ...others].map(({ name }) => name))}</summary>${likenesses(machine, others)}<div class="pane">${body}</div></details>`;
  });
  const more = groups.slice(MOST_LISTED).flat().length;
  return {
    graph: markup`<div class="pane">${graph}</div>${capacities(system)}`,
    machines: markup`<div class="machines">${machines}</div>${more > 0 && markup`<p class="note">The protocol has ${more} more machines.</p>`}`,
  };
}
