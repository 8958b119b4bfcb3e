// In a branch, only the chooser may act before it has received something there. Otherwise another role would make the
// choice, and the machines could be proved right although they do not follow the protocol.
import { quote, show } from '../../../shared/errors.js';
import type { Choice, Interaction, Loop, Transfer } from './interactions.js';
import type { Source } from './source.js';

/** Of a part of a protocol. */
interface Summary {
  /** The first send or choice of each role that may make one before it has received anything. */
  early: Map<string, Transfer | Choice>;
  /** The roles that receive something on every path. */
  told: Set<string>;
}

export function checkChoices(protocol: Interaction[], source: Source): void {
  // What follows a `continue` is the loop's body once more, so a first pass summarises the loops and a second judges.
  const loops = new Map<Loop, Summary>();
  let judging = false;

  function summarise(interactions: Interaction[]): Summary {
    const whole: Summary = { early: new Map(), told: new Set() };
    for (const interaction of interactions) {
      const { early, told } = summaryOf(interaction);
      source.spend('visits', 10 * (early.size + told.size));
      for (const [role, act] of early) if (!whole.told.has(role) && !whole.early.has(role)) whole.early.set(role, act);
      for (const role of told) whole.told.add(role);
    }
    return whole;
  }

  function summaryOf(interaction: Interaction): Summary {
    switch (interaction.kind) {
      case 'message':
        return { early: new Map([[interaction.from, interaction]]), told: new Set([interaction.to]) };
      case 'continue':
        return judging ? loops.get(interaction.loop)! : summarise([]);
      case 'loop': {
        const summary = summarise(interaction.body);
        loops.set(interaction.loop, summary);
        return summary;
      }
      case 'choice': {
        const branches: Summary[] = [];
        for (const { body } of interaction.branches) branches.push(summarise(body));
        if (judging) judge(interaction, branches, source);
        const told = [...branches[0].told].filter((role) => branches.every((branch) => branch.told.has(role)));
        return { early: new Map([...branches[0].early, [interaction.at, interaction]]), told: new Set(told) };
      }
    }
  }

  summarise(protocol);
  judging = true;
  summarise(protocol);
}

/** A role that starts alike in every branch need not know yet which was chosen. nuScr allows that. */
function judge(choice: Choice, branches: Summary[], source: Source): void {
  const judged = new Set([choice.at]);
  for (const { early } of branches) {
    for (const [role, act] of early) {
      if (judged.has(role)) continue;
      judged.add(role);
      const acts = (name: (role: string) => string): string =>
        `${name(role)} ${act.kind === 'message' ? 'sends' : 'chooses'} before any message tells it which branch ` +
        `${name(choice.at)} chose on line ${source.line(choice)}`;
      if (!branches.every((other) => isAlike(act, other.early.get(role)))) source.lexer.fail(acts(quote), act);
      source.warn(`${acts(show)}; it starts alike in every branch, but scribble-java refuses this`, act);
    }
  }
}

function isAlike(act: Transfer | Choice, other: Transfer | Choice | undefined): boolean {
  if (act.kind === 'choice') return other?.kind === 'choice';
  return other?.kind === 'message' && other.to === act.to && other.name === act.name;
}
