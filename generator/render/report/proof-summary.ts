// The parts of a proof that are too large to read, by their size and their shape.
import type { Cover, Folded, Proof, Stage } from '../../../shared/documents.js';
import { show } from '../../../shared/errors.js';
import { count } from '../../support/count.js';
import { groupBy } from '../../support/group-by.js';
import { listed } from '../../support/listed.js';

/** `machine M` or `channel C`, with the name escaped. */
function showPlace(place: string): string {
  const space = place.indexOf(' ');
  return space < 0 ? show(place) : `${place.slice(0, space)} ${show(place.slice(space + 1))}`;
}

/** The claims of some covers, each once. */
export function describeCovers(covers: Cover[]): string {
  const claims = [...groupBy(covers, ({ claim }) => claim)].map(([claim, own]) => {
    const parts = own.every(({ parts }) => parts) ? [...new Set(own.flatMap(({ parts }) => parts!))] : [];
    const cases = own.flatMap(({ when }) =>
      when ? `${show(when.machine)} is in ${listed(when.states.map(show))}` : [],
    );
    return `${show(claim)}${parts.length > 0 ? ` for ${listed(parts.map(showPlace))}` : ''}${cases.length > 0 ? ` while ${listed(cases, ' or ')}` : ''}`;
  });
  return listed(claims, '; ');
}

export function describeFolded({ order, nodes, blocked = [] }: Folded): string[] {
  const widths = [...groupBy(nodes, ([, place]) => place)].map(([place, { length }]) => ({ place, length }));
  const widest = widths.reduce((most, next) => (next.length > most.length ? next : most), widths[0]);
  const machines = order.filter((place) => place.startsWith('machine ')).length;
  const read = `the states of ${count(machines, 'machine')} and the contents of ${count(order.length - machines, 'channel')}`;
  return [
    `Rule: folded table. It has no rows to print: one automaton of ${count(nodes.length, 'node')} reads ${read}.`,
    ...(order.length > 0 ? [`Its order is ${listed(order.map(showPlace))}.`] : []),
    ...(widest ? [`It is widest at ${showPlace(widest.place)}, with ${count(widest.length, 'node')}.`] : []),
    ...(blocked.length > 0
      ? [`In a chain of ${count(blocked.length, 'set')}, more and more machines are blocked.`]
      : []),
  ];
}

export function describeRanks({ stages = [], steps = [] }: Proof): string[] {
  if (stages.length === 0) return [];
  const pieces = stages.flatMap(({ rows }) => rows).reduce((sum, [, { length }]) => sum + length, 0);
  const size = `${count(stages.length, 'stage')}, with ${count(pieces, 'piece')} and ${count(steps.length, 'kind of step', 'kinds of step')}`;
  const weighed = [...new Set(stages.flatMap(weighedChannels))];
  return [
    `Ranks (${size}) give each state that misses its target a step to a state of lower rank, so some run gets there.`,
    ...(weighed.length > 0 ? [`They count the messages queued on ${listed(weighed.map(show))}.`] : []),
  ];
}

function weighedChannels({ weights = {} }: Stage): string[] {
  return Object.keys(weights).filter((channel) => Object.values(weights[channel]).some((weight) => weight > 0));
}
