// One role's view of a protocol, by Scribble's rules: what the role has no part in is left out, and nothing is merged.
import { quote, show } from '../../../shared/errors.js';
import type { Branch, Choice, Interaction, Jump } from './expand.js';
import type { Source } from './source.js';

/** The cost of passing over a choice, a branch or a loop, where that of a message is 1. */
const BLOCK_VISITS = 4;

export function project(protocol: Interaction[], role: string, source: Source): Interaction[] {
  /** The role has done nothing yet in the enclosing loops of depth `idleFrom` or more. */
  function viewOf(interactions: Interaction[], idleFrom: number): Interaction[] {
    source.spend('visits', BLOCK_VISITS + interactions.length);
    const view: Interaction[] = [];
    for (const interaction of interactions) {
      const part = partIn(interaction, view.length === 0 ? idleFrom : Infinity);
      if (part) view.push(part);
    }
    return view;
  }

  function partIn(interaction: Interaction, idleFrom: number): Interaction | undefined {
    switch (interaction.kind) {
      case 'message':
        return interaction.from === role || interaction.to === role ? interaction : undefined;
      case 'continue':
        return interaction;
      case 'choice':
        return partInChoice(interaction, idleFrom);
      case 'loop': {
        const body = viewOf(interaction.body, Math.min(idleFrom, interaction.loop.depth));
        const jump = onlyJump(body);
        if (body.length === 0 || jump?.loop === interaction.loop) return undefined;
        return jump ?? { ...interaction, body };
      }
    }
  }

  /** A branch that only goes round again is no loss. One that the role should leave without acting is. */
  function partInChoice(choice: Choice, idleFrom: number): Choice | undefined {
    const branches: Branch[] = [];
    let missed: Branch | undefined;
    for (const branch of choice.branches) {
      const body = viewOf(branch.body, idleFrom);
      const jump = onlyJump(body);
      if (body.length === 0) missed ??= branch;
      else if (!jump || jump.loop.depth < idleFrom) branches.push({ offset: branch.offset, body });
    }
    if (branches.length === 0) return undefined;
    if (missed)
      source.warn(`${show(role)} has no part in this branch, so it acts as if another had been chosen`, missed);
    return { ...choice, branches };
  }

  const view = viewOf(protocol, Infinity);
  exitsOf(view, role, source);
  return view;
}

const onlyJump = (body: Interaction[]): Jump | undefined =>
  body.length === 1 && body[0].kind === 'continue' ? body[0] : undefined;

/** Whether a role can reach the end of some part, and the jump out of it that goes furthest. */
type Exits = { ends: boolean; jump?: Jump };

/** Fails if something follows a jump, or a loop that the role never leaves. */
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
        if (jump && jump.loop.depth < (exits.jump?.loop.depth ?? Infinity)) exits.jump = jump;
      }
      return exits;
    }
  }
}
