// One role's view of a protocol, by Scribble's rules: what the role has no part in is left out. Merging comes later.
import { quote, show } from '../../../shared/errors.js';
import {
  type Branch,
  type Choice,
  furthest,
  type Interaction,
  type Jump,
  type Loop,
  type Repeated,
} from './interactions.js';
import { checkSequences } from './sequences.js';
import type { Source } from './source.js';

/** The cost of passing over a choice, a branch or a loop, where that of a message is 1. */
const BLOCK_VISITS = 4;

export function project(protocol: Interaction[], role: string, source: Source): Interaction[] {
  /** For each enclosing loop, the jump that goes furthest of those that were left out of it. */
  const dropped: (Jump | undefined)[] = [];
  const enclosing: Loop[] = [];
  const drop = (jump: Jump | undefined): unknown => dropped.push(furthest(dropped.pop(), jump));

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
      case 'loop':
        return partInLoop(interaction, idleFrom);
    }
  }

  function partInLoop(repeated: Repeated, idleFrom: number): Interaction | undefined {
    const { loop } = repeated;
    dropped.push(undefined);
    enclosing.push(loop);
    const body = viewOf(repeated.body, Math.min(idleFrom, loop.depth));
    enclosing.pop();
    const lost = dropped.pop();
    drop(lost);
    const jump = onlyJump(body);
    if (body.length === 0 || jump?.loop === loop) return undefined;
    if (jump) return jump;
    // Leaving out a jump to an outer loop is harmless only in the first round of this one.
    if (lost && lost.loop.depth < loop.depth) {
      const why = `Scribble leaves it out, so it cannot get from ${show(loop.name)} back to ${show(lost.loop.name)} here`;
      source.warn(`${show(role)} has no part in this branch; ${why}`, lost);
    }
    return { ...repeated, body };
  }

  /** A branch that only goes round again is no loss. One that the role should leave without acting is. */
  function partInChoice(choice: Choice, idleFrom: number): Choice | undefined {
    const branches: Branch[] = [];
    let missed: Branch | undefined;
    let wayOut: Jump | undefined;
    for (const branch of choice.branches) {
      const body = viewOf(branch.body, idleFrom);
      const jump = onlyJump(body);
      if (body.length === 0) missed ??= branch;
      else if (!jump || jump.loop.depth < idleFrom) branches.push({ offset: branch.offset, body });
      else if (jump.loop !== enclosing.at(-1) && (role === choice.at || onlyJump(branch.body)))
        wayOut = furthest(wayOut, jump);
      else drop(jump);
    }
    if (branches.length === 0) {
      drop(wayOut);
      return undefined;
    }
    // Scribble drops this jump even for the chooser, so that no run would take it and a fault behind it would be missed.
    if (wayOut) {
      branches.push({ offset: wayOut.offset, body: [wayOut] });
      source.warn(`this way back to ${show(wayOut.loop.name)} is kept, although scribble-java leaves it out`, wayOut);
    }
    // Scribble drops the branch here too, and would then approve of a protocol without it.
    if (missed && role === choice.at)
      source.lexer.fail(`${quote(role)} sends nothing in this branch, so no role can learn that it was chosen`, missed);
    if (missed)
      source.warn(`${show(role)} has no part in this branch, so it acts as if another had been chosen`, missed);
    return { ...choice, branches };
  }

  const view = viewOf(protocol, Infinity);
  checkSequences(view, role, source);
  return view;
}

const onlyJump = (body: Interaction[]): Jump | undefined =>
  body.length === 1 && body[0].kind === 'continue' ? body[0] : undefined;
