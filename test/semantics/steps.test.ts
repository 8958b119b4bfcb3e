import { expect, test } from 'vitest';
import { explore, stepsThrough } from '../../generator/semantics/explore.ts';
import { type Projection, type Transition, wholeProjection } from '../../generator/semantics/projection.ts';
import { StateSpace } from '../../generator/semantics/state-space.ts';
import { apply, type Configuration, enabled, initial, keyOf } from '../../generator/semantics/step.ts';
import { compile } from '../../generator/semantics/system.ts';
import { meteredEnabled, walk } from '../../generator/semantics/walk.ts';
import { Meter } from '../../generator/support/budget.ts';
import type { ProtocolDocument } from '../../shared/documents.ts';
import { decodeProtocol } from '../../shared/protocol.ts';
import { type Global, Plain } from '../support/plain.ts';
import { forSeeds, randomProtocol2 } from '../support/random.ts';

const compiled = (document: ProtocolDocument): Projection => wholeProjection(compile(decodeProtocol(document)));

/** The first initial configuration, and those that the first few edges from it lead to. */
function someReached(system: Projection): Configuration[] {
  const [start] = initial(system);
  const reached = [start];
  for (const { to } of explore(system, start)) if (reached.push(to.configuration) > 60) break;
  return reached;
}

function named({ machines, channels }: Projection, { states, content }: Configuration): Global {
  return {
    states: states.map((state, machine) => machines[machine].states[state]),
    queues: content.map((word, channel) => word.map((message) => channels[channel].messages[message])),
  };
}

const asSet = (globals: Global[]): Set<string> => new Set(globals.map((global) => JSON.stringify(global)));

test('a protocol starts and steps as in the plain search', () =>
  forSeeds(200, (random) => {
    const document = randomProtocol2(random);
    const [system, plain] = [compiled(document), new Plain(document)];
    expect(asSet([...initial(system)].map((start) => named(system, start)))).toEqual(asSet(plain.starts()));
    for (const now of someReached(system)) {
      const successors = enabled(system, now).map((step) => named(system, apply(now, step)));
      expect(asSet(successors)).toEqual(asSet(plain.successors(named(system, now))));
    }
  }));

test('packed states take the same steps as plain ones, in the same order, to the same states', () =>
  forSeeds(200, (random) => {
    const system = compiled(randomProtocol2(random));
    const space = new StateSpace(system, new Meter());
    for (const now of someReached(system)) {
      const packed: [Transition, Configuration][] = [];
      space.expand(space.addInitial(now.states, now.content), [...system.machines.keys()], (_next, _fresh, step) => {
        packed.push([step, { states: space.states(), content: space.content() }]);
      });
      expect(packed).toEqual(enabled(system, now).map((step) => [step, apply(now, step)]));
    }
  }));

test('a walk is offered the enabled steps, and ends where they lead', () =>
  forSeeds(100, (random) => {
    const system = compiled(randomProtocol2(random));
    const [walked] = initial(system);
    let [expected] = initial(system);
    let left = 30;
    function choose(steps: Transition[]): Transition | undefined {
      expect(steps).toEqual(enabled(system, expected));
      return steps.length > 0 && left-- > 0 ? random.pick(steps) : undefined;
    }
    for (const step of walk(walked, meteredEnabled(system, new Meter()), choose)) {
      expected = apply(expected, step);
      expect(walked).toEqual(expected);
    }
  }));

test('an exploration numbers each configuration once, and knows a run through each edge', () =>
  forSeeds(100, (random) => {
    const system = compiled(randomProtocol2(random));
    const [start] = initial(system);
    const keys = [keyOf(start)];
    for (const edge of explore(system, start)) {
      const key = keyOf(stepsThrough(edge).reduce(apply, start));
      if (!keys.includes(key)) keys.push(key);
      expect(edge.to.id).toBe(keys.indexOf(key));
      if (keys.length > 40) break;
    }
  }));
