// The states in which a machine of a model has broken an assertion or a range. They are read from the protocol, so
// they are also known of an expansion whose model is not run.
import type { ClaimResult } from '../../../checker/index.js';
import type { Claim } from '../../../shared/claims.js';
import type { Step } from '../../../shared/documents.js';
import type { Protocol } from '../../../shared/protocol.js';
import { FAILED } from '../../formats/authored.js';

export class Stops {
  /** For each machine, the claim that is broken in each of its stops. */
  private readonly broken = new Map<string, Map<string, string>>();

  constructor(protocol: Protocol) {
    for (const claim of protocol.claims.filter((each) => forbidsOnlyStops(protocol, each))) {
      for (const [machine, states] of claim.alternatives.flatMap((alternative) => [...alternative.states])) {
        const own = this.broken.get(machine) ?? new Map<string, string>();
        for (const state of states) own.set(state, claim.name);
        this.broken.set(machine, own);
      }
    }
  }

  get exist(): boolean {
    return this.broken.size > 0;
  }

  /** The claim that a machine has broken, if it has stopped in this state. */
  claimAt(machine: string, state: string): string | undefined {
    return this.broken.get(machine)?.get(state);
  }

  has(machine: string, state: string): boolean {
    return this.claimAt(machine, state) !== undefined;
  }

  /** Whether a machine stops by this move. Its later moves only drop its mail. */
  isFailure({ machine, from, to }: Step): boolean {
    return from !== to && this.has(machine, to);
  }
}

function forbidsOnlyStops({ machines }: Protocol, { kind, alternatives }: Claim): boolean {
  const isStop = (machine: string, state: string): boolean => {
    const moves = machines.get(machine)!.states.get(state)!;
    return state.startsWith(FAILED) && moves.every(({ receive, to }) => receive !== undefined && to === state);
  };
  const namesOnlyStops = ({ states, channels }: Claim['alternatives'][number]): boolean => {
    if (states.size !== 1 || channels.size > 0) return false;
    const [[machine, named]] = states;
    return [...named].every((state) => isStop(machine, state));
  };
  return kind === 'pattern' && alternatives.every(namesOnlyStops);
}

/** Whether a verdict says that a machine can stop. */
export function isStopVerdict(protocol: Protocol, { name, verdict }: ClaimResult): boolean {
  return (
    verdict === 'refuted' && protocol.claims.some((claim) => claim.name === name && forbidsOnlyStops(protocol, claim))
  );
}
