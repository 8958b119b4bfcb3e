// What nuScr makes of the starts of a choice's branches.
import { show } from '../../../shared/errors.js';
import type { Choice, Interaction, Loop, Transfer } from './interactions.js';
import type { Source } from './source.js';

/**
 * Whether the branches of each choice start with different labels, without which nuScr merges nothing. Warns where
 * they do not, and where nuScr's machine is not that of its projection. All loops must be guarded.
 */
export function checkBranchStarts(protocol: Interaction[], source: Source): boolean {
  const ofLoops = new Map<Loop, Transfer[]>();
  const ofChoices = new Map<Choice, Transfer[]>();
  let distinct = true;

  function firstMessages(interactions: Interaction[]): Transfer[] {
    const first = interactions.at(0);
    if (!first) return [];
    switch (first.kind) {
      case 'message':
        return [first];
      case 'continue':
        return ofLoops.get(first.loop)!;
      case 'loop':
        return firstMessages(first.body);
      case 'choice':
        return ofChoices.get(first) ?? examine(first);
    }
  }

  function examine(choice: Choice): Transfer[] {
    const byLabel = new Map<string, Transfer>();
    for (const branch of choice.branches) {
      const kind = branch.body.at(0)?.kind;
      if (kind === 'loop' || kind === 'continue') {
        const differs = "nuScr's --fsm differs: it makes one state of the loop and the choice";
        source.warn(`this branch starts at a loop, which repeats only its own body; ${differs}`, branch);
      }
      for (const transfer of firstMessages(branch.body)) {
        source.spend('starts', 1);
        const key = `${transfer.to} ${transfer.label}`;
        if (byLabel.has(key)) {
          const outcome = 'nuScr refuses that, so no branches of this protocol are merged';
          source.warn(`an earlier branch starts with ${show(transfer.label)} too; ${outcome}`, branch);
          distinct = false;
        }
        byLabel.set(key, transfer);
      }
    }
    const messages = [...byLabel.values()];
    ofChoices.set(choice, messages);
    return messages;
  }

  function walk(interactions: Interaction[]): void {
    for (const interaction of interactions) {
      if (interaction.kind === 'loop') {
        // A guarded loop has a message before each jump back to it, so no jump asks for these before they are known.
        ofLoops.set(interaction.loop, firstMessages(interaction.body));
        walk(interaction.body);
      } else if (interaction.kind === 'choice') {
        if (!ofChoices.has(interaction)) examine(interaction);
        for (const { body } of interaction.branches) walk(body);
      }
    }
  }

  walk(protocol);
  return distinct;
}
