import type { Move, ProtocolDocument } from '../../shared/documents.ts';

export interface Extras {
  lossy?: string[];
  claims?: ProtocolDocument['claims'];
  final?: Record<string, string[]>;
  initial?: Record<string, string[]>;
  /** Channels to declare first, used or not. */
  channels?: string[];
  /** With this key or the next, even if it is empty, the protocol has version 2. */
  capacity?: Record<string, number>;
  except?: ProtocolDocument['except'];
}

/**
 * A protocol from moves such as `idle up!ping wait`, `wait down?pong idle` and `idle busy`; a lone name is a state.
 * A machine starts in the first state that it names.
 */
export function protocol(machines: Record<string, string[]>, extras: Extras = {}): ProtocolDocument {
  const channels = new Set(extras.channels);
  const documents = Object.entries(machines).map(([name, lines]) => {
    const states = new Map<string, Move[]>();
    for (const line of lines) {
      const words = line.split(' ');
      const [from, to] = [words[0], words.at(-1)!];
      for (const state of [from, to]) if (!states.has(state)) states.set(state, []);
      if (words.length === 2) states.get(from)!.push({ to });
      if (words.length < 3) continue;
      const [on, message] = words[1].split(/[!?]/);
      channels.add(on);
      states.get(from)!.push(words[1].includes('!') ? { send: message, on, to } : { receive: message, on, to });
    }
    const final = extras.final?.[name];
    return {
      name,
      initial: extras.initial?.[name] ?? [...states.keys()][0],
      ...(final && { final }),
      states: Object.fromEntries(states),
    };
  });
  return {
    format: 'fifocert-protocol',
    version: extras.capacity || extras.except ? 2 : 1,
    channels: [...channels].map((name) => ({
      name,
      ...(extras.lossy?.includes(name) && { lossy: true }),
      ...(Object.hasOwn(extras.capacity ?? {}, name) && { capacity: extras.capacity![name] }),
    })),
    machines: documents,
    ...(extras.claims && { claims: extras.claims }),
    ...(extras.except && { except: extras.except }),
  };
}

export const range = (n: number) => [...Array(n).keys()];
