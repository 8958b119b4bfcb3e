// A machine has no stack, so a role can have nothing left to do when it goes back to the start of a loop.
import { quote } from '../../../shared/errors.js';
import { furthest, type Interaction, type Jump } from './interactions.js';
import type { Source } from './source.js';

/** Whether a role can reach the end of some part, and the jump out of it that goes furthest. */
type Exits = { ends: boolean; jump?: Jump };

/** Fails if, in a role's view, something follows a jump or a loop that the role never leaves. */
export function checkSequences(view: Interaction[], role: string, source: Source): void {
  exitsOf(view, role, source);
}

function exitsOf(view: Interaction[], role: string, source: Source): Exits {
  let exits: Exits = { ends: true };
  for (const interaction of view) {
    if (exits.jump) {
      const after = `${quote(role)} has more to do on line ${source.line(interaction)}`;
      source.lexer.fail(
        `only tail recursion is allowed, but after this return to ${quote(exits.jump.loop.name)}, ${after}`,
        exits.jump,
      );
    }
    if (!exits.ends) source.lexer.fail(`${quote(role)} never gets here: it cannot leave the loop before`, interaction);
    exits = exitsOfPart(interaction, role, source);
  }
  return exits;
}

function exitsOfPart(interaction: Interaction, role: string, source: Source): Exits {
  switch (interaction.kind) {
    case 'message':
      return { ends: true };
    case 'continue':
      return { ends: false, jump: interaction };
    case 'loop': {
      const { ends, jump } = exitsOf(interaction.body, role, source);
      return jump?.loop === interaction.loop ? { ends } : { ends, jump };
    }
    case 'choice': {
      const exits: Exits = { ends: false };
      for (const { body } of interaction.branches) {
        const { ends, jump } = exitsOf(body, role, source);
        exits.ends ||= ends;
        exits.jump = furthest(exits.jump, jump);
      }
      return exits;
    }
  }
}
