// Names for people, where a file has some that its protocol cannot use because certificates know it by others.
import type { GlobalState } from '../../checker/index.js';
import type { Step } from '../../shared/documents.js';
import { show } from '../../shared/errors.js';
import type { Protocol } from '../../shared/protocol.js';

/** A distinct label for every machine and channel. */
export type Labels = Record<'machines' | 'channels', Map<string, string>>;

/** Only a protocol whose claims name no machine or channel may have labels. */
export type LabelledProtocol = Protocol & { labels?: Labels };

/** A run, with its protocol and its last global state. `generated` states are too many to be listed to a reader. */
export type RunInProtocol = { protocol: LabelledProtocol; trace: Step[]; end: GlobalState; generated?: boolean };

/** The same run under the labels. It is for showing, never for checking or storing. */
export function labelled(run: RunInProtocol): RunInProtocol {
  const { labels, ...protocol } = run.protocol;
  if (!labels) return run;
  const step = (move: Step): Step => ({
    ...move,
    machine: labels.machines.get(move.machine)!,
    on: move.on && labels.channels.get(move.on),
  });
  const rekeyed = <T>(entries: Iterable<[string, T]>, names: Map<string, string>): [string, T][] =>
    Array.from(entries, ([name, value]) => [names.get(name)!, value]);
  const machines = rekeyed(protocol.machines, labels.machines).map(([name, machine]) => {
    const states = new Map(Array.from(machine.states, ([state, moves]) => [state, moves.map(step)]));
    return [name, { ...machine, states }] as const;
  });
  return {
    protocol: {
      ...protocol,
      machines: new Map(machines),
      channels: new Map(rekeyed(protocol.channels, labels.channels)),
    },
    trace: run.trace.map(step),
    end: {
      state: Object.fromEntries(rekeyed(Object.entries(run.end.state), labels.machines)),
      content: Object.fromEntries(rekeyed(Object.entries(run.end.content), labels.channels)),
    },
  };
}

/** `!m`, `?m`, or nothing for an internal move. */
export function actionLabel({ send, receive }: Pick<Step, 'send' | 'receive'>): string {
  if (send) return `!${show(send)}`;
  return receive ? `?${show(receive)}` : '';
}
