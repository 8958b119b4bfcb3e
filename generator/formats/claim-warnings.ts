// Claims whose verdict is plain without a search, and so more often a slip than meant.
import type { Alternative, Claim } from '../../shared/claims.js';
import { show } from '../../shared/errors.js';
import type { Expression } from '../../shared/expression.js';
import type { Protocol } from '../../shared/protocol.js';

/** For each machine the states that its own diagram can enter, or for each channel the messages that are sent. */
type Known = Map<string, Names>;
type Names = Pick<Set<string>, 'has' | 'size'>;

const NEVER_USED = 'it needs a state that is never entered or a message that is never sent';

export function* claimWarnings(
  protocol: Protocol,
  entered: Known,
  sent: Known,
): Generator<{ message: string; claim: string }> {
  // Many claims can share one map that names every channel.
  const flaws = new Map<Alternative['channels'], string | undefined>();

  function flawOfChannels(channels: Alternative['channels']): string | undefined {
    for (const [channel, expression] of channels) {
      const least = shortestWord(expression, sent.get(channel)!);
      const { capacity = Infinity } = protocol.channels.get(channel)!;
      if (least === Infinity) return NEVER_USED;
      if (least > capacity) return `it needs more messages on ${show(channel)} than its capacity of ${capacity}`;
    }
    return undefined;
  }

  function remarkOn({ kind }: Claim, { states, channels }: Alternative): string | undefined {
    if (!flaws.has(channels)) flaws.set(channels, flawOfChannels(channels));
    const unentered = [...states].map(([machine, names]) => {
      return { machine, size: names.size, missing: [...names].filter((state) => !entered.get(machine)!.has(state)) };
    });
    const flaw = unentered.some(({ size, missing }) => missing.length === size) ? NEVER_USED : flaws.get(channels);
    if (flaw) return `can match nothing: ${flaw}`;
    const partly = unentered.find(({ missing }) => missing.length > 0);
    if (partly) return `names state ${show(partly.missing[0])}, which ${show(partly.machine)} never enters`;
    const wished = kind === 'reachable' || kind === 'canAlwaysReach';
    return wished && states.size + channels.size === 0 ? 'matches every state, so the claim says nothing' : undefined;
  }

  for (const claim of protocol.claims) {
    for (const [index, alternative] of claim.alternatives.entries()) {
      const remark = remarkOn(claim, alternative);
      if (remark)
        yield { message: `alternative ${index + 1} of claim ${show(claim.name)} ${remark}`, claim: claim.name };
    }
    if (claim.kind !== 'can-finish') continue;
    for (const [machine, { final }] of protocol.machines) {
      if ([...final].some((state) => entered.get(machine)!.has(state))) continue;
      yield { message: `claim can-finish cannot hold: ${show(machine)} never enters a final state`, claim: claim.name };
    }
  }
}

/** The length of the shortest word that has only messages that are sent. Infinity if there is none. */
function shortestWord(expression: Expression, sent: Names): number {
  switch (expression.kind) {
    case 'message':
      return sent.has(expression.name) ? 1 : Infinity;
    case 'any':
      return sent.size > 0 ? 1 : Infinity;
    case 'star':
      return 0;
    case 'plus':
      return shortestWord(expression.item, sent);
    case 'choice':
      return expression.items.reduce((least, item) => Math.min(least, shortestWord(item, sent)), Infinity);
    case 'sequence':
      return expression.items.reduce((sum, item) => sum + shortestWord(item, sent), 0);
  }
}
