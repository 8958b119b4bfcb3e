// In a branch, only the chooser may act before it has received something there. Otherwise another role would make the
// choice, and the machines could be proved right although they do not follow the protocol.
import { quote, show } from '../../../shared/errors.js';
import { Courses, NO_COURSE } from './courses.js';
import type { Choice, Interaction, Loop, Transfer } from './interactions.js';
import type { Source } from './source.js';

/** What a role may do in a part of a protocol before it has received anything there. */
interface Opening {
  /** Its first send or choice. */
  first?: Transfer | Choice;
  /** Stands for all of its sends and choices. Openings with the same number are alike. */
  course: number;
  /** Whether it receives something on every path. */
  told: boolean;
}

/** The openings of the roles that act early or are told. */
type Summary = Map<string, Opening>;

const TOLD: Opening = { course: NO_COURSE, told: true };
const OPENING_VISITS = 10;

export function checkChoices(protocol: Interaction[], source: Source): void {
  // What follows a `continue` is the loop's body once more, so a first pass summarises the loops and a second judges.
  const loops = new Map<Loop, Summary>();
  let judging = false;

  const courses = new Courses(source);

  function append(whole: Summary, role: string, next: Opening): void {
    source.spend('visits', OPENING_VISITS);
    const before = whole.get(role);
    if (!before) whole.set(role, next);
    else if (!before.told) {
      const course = next.first ? courses.join(before.course, next.course) : before.course;
      whole.set(role, { first: before.first, course, told: next.told });
    }
  }

  function summarise(interactions: Interaction[]): Summary {
    const whole: Summary = new Map();
    for (const interaction of interactions) addTo(whole, interaction);
    return whole;
  }

  function addTo(whole: Summary, interaction: Interaction): void {
    switch (interaction.kind) {
      case 'message': {
        const { from, to, name } = interaction;
        append(whole, from, { first: interaction, course: courses.of(`send ${to} ${name}`), told: false });
        return append(whole, to, TOLD);
      }
      case 'continue':
        if (judging) for (const [role, opening] of loops.get(interaction.loop)!) append(whole, role, opening);
        return;
      case 'loop': {
        const summary = summarise(interaction.body);
        for (const [role, opening] of summary) {
          if (!opening.told) summary.set(role, { ...opening, course: courses.of(`repeat ${opening.course}`) });
          append(whole, role, summary.get(role)!);
        }
        loops.set(interaction.loop, summary);
        return;
      }
      case 'choice': {
        const branches: Summary[] = [];
        for (const { body } of interaction.branches) branches.push(summarise(body));
        if (judging) judge(interaction, branches, source);
        return addChoice(whole, interaction, branches);
      }
    }
  }

  /** Once the choice is judged, any branch speaks for what the other roles do early. */
  function addChoice(whole: Summary, choice: Choice, branches: Summary[]): void {
    const isTold = (role: string): boolean => branches.every((branch) => branch.get(role)?.told);
    const options = branches.map((branch) => branch.get(choice.at)?.course ?? NO_COURSE).sort((a, b) => a - b);
    append(whole, choice.at, {
      first: choice,
      course: courses.of(`choose ${options.join()}`),
      told: isTold(choice.at),
    });
    for (const [role, { first, course }] of branches[0]) {
      if (role === choice.at) continue;
      const told = isTold(role);
      if (first || told) append(whole, role, { first, course, told });
    }
  }

  summarise(protocol);
  judging = true;
  summarise(protocol);
}

/** A role need not know which branch was chosen for as long as it does the same in all. nuScr allows that. */
function judge(choice: Choice, branches: Summary[], source: Source): void {
  let judged: Set<string> | undefined;
  for (const branch of branches) {
    for (const [role, { first, course }] of branch) {
      if (!first || role === choice.at || judged?.has(role)) continue;
      (judged ??= new Set()).add(role);
      const acts = (name: (role: string) => string): string =>
        `${name(role)} ${first.kind === 'message' ? 'sends' : 'chooses'} before any message tells it which branch ` +
        `${name(choice.at)} chose on line ${source.line(choice)}`;
      if (branches.some((other) => other.get(role)?.course !== course))
        source.lexer.fail(`${acts(quote)}, and what it does until then depends on the branch`, first);
      if (source.dialect === 'nuScr') continue;
      source.warn(`${acts(show)}; it does the same in every branch, but scribble-java refuses this`, first);
    }
  }
}
