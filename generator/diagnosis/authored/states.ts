// The states of an expansion, as the model's author knows them.
import type { Step } from '../../../shared/documents.js';
import type { Protocol } from '../../../shared/protocol.js';
import { type Authored, NOTHING } from '../../formats/authored.js';
import type { RunInProtocol } from '../../formats/labels.js';

/** The name of a failed state has no fields, so they are taken from the step that failed. */
export function stateAtEnd(authored: Authored, { trace, end }: RunInProtocol, machine: string): string {
  const state = end.state[machine];
  const entry = trace.findLast((step) => step.machine === machine && step.from !== state);
  return entry && authored.accountOf(entry)?.failure ? `${state}, in a step from ${entry.from}` : state;
}

/** A run to explain. The receives that only mark a state as listening would read as something that it waits for. */
export function asGenerated(run: RunInProtocol): RunInProtocol {
  if (!stripped.has(run.protocol)) stripped.set(run.protocol, withoutMarks(run.protocol));
  return { ...run, protocol: stripped.get(run.protocol)!, generated: true };
}

/** One object serves all the runs of a protocol, so that it is compiled only once. */
const stripped = new WeakMap<Protocol, Protocol>();

function withoutMarks(protocol: Protocol): Protocol {
  const machines = Array.from(protocol.machines, ([name, machine]) => {
    const states = Array.from(machine.states, ([state, moves]): [string, Step[]] => {
      return [state, moves.filter(({ receive }) => receive !== NOTHING)];
    });
    return [name, { ...machine, states: new Map(states) }] as const;
  });
  return { ...protocol, machines: new Map(machines) };
}
