// Projection leaves out a loop in which a role does nothing, and the role goes on with what follows. Where the protocol
// would stay in the loop, the machines then do what it never does.
import { quote, show } from '../../../shared/errors.js';
import type { Choice, Interaction, Jump, Repeated } from './interactions.js';
import type { Source } from './source.js';

/**
 * How a place is reached: on some path to it, no message has been sent in the enclosing loops of this depth or more.
 * It is undefined if no path leads there.
 */
type SilentFrom = number | undefined;

/**
 * Refuses a loop that can go round without a message, and a statement that is never reached. scribble-java's own tests
 * expect some of these to be read, so in its dialect those get a warning.
 */
export function checkLoops(protocol: Interaction[], source: Source): void {
  const { lexer, dialect } = source;
  let messages = 0;
  let enclosingChoices = 0;

  function walk(interactions: Interaction[], silentFrom: SilentFrom): SilentFrom {
    let ends = true;
    for (const interaction of interactions) {
      if (silentFrom === undefined) {
        reportUnreached(interaction);
        ends = false;
      }
      silentFrom = after(interaction, silentFrom ?? Infinity);
    }
    return ends ? silentFrom : undefined;
  }

  function after(interaction: Interaction, silentFrom: number): SilentFrom {
    switch (interaction.kind) {
      case 'message':
        messages++;
        return Infinity;
      case 'continue':
        if (interaction.loop.depth >= silentFrom) reportUnguarded(interaction);
        return undefined;
      case 'choice':
        return afterChoice(interaction, silentFrom);
      case 'loop': {
        const before = messages;
        const atEnd = walk(interaction.body, Math.min(silentFrom, interaction.loop.depth));
        if (messages === before && enclosingChoices > 0) refuseEmpty(interaction);
        return atEnd;
      }
    }
  }

  function afterChoice({ branches }: Choice, silentFrom: number): SilentFrom {
    const isReal = branches.length > 1;
    if (isReal) enclosingChoices++;
    let least: SilentFrom;
    for (const { body } of branches) {
      const atEnd = walk(body, silentFrom);
      if (atEnd !== undefined) least = Math.min(least ?? Infinity, atEnd);
    }
    if (isReal) enclosingChoices--;
    return least;
  }

  function reportUnguarded(jump: Jump): void {
    const fault = (name: string): string => `the loop ${name} is unguarded: it can go round here without a message`;
    if (dialect === 'nuScr') lexer.fail(fault(quote(jump.loop.name)), jump);
    source.warn(`${fault(show(jump.loop.name))}; no machine ever stays in it that way, as in scribble-java`, jump);
  }

  function refuseEmpty(repeated: Repeated): void {
    lexer.fail(`the loop ${quote(repeated.loop.name)} is unguarded: it has no message`, repeated);
  }

  function reportUnreached(interaction: Interaction): void {
    const fault = 'the protocol never gets here, since what comes before it never ends';
    if (dialect === 'nuScr') lexer.fail(fault, interaction);
    source.warn(`${fault}; the machines do this all the same, as in scribble-java`, interaction);
  }

  walk(protocol, Infinity);
}
