// KMC's session types.
import type { Move } from '../../../shared/documents.js';
import { quote } from '../../../shared/errors.js';
import { documentOf, MachineDraft, type Reading } from '../draft.js';
import { Lexer, type Syntax, type Token } from '../lexer.js';
import { Channels, KMC_COMMENT, KMC_WORD } from './actions.js';
import { warnOfDifferences } from './differences.js';
import { included, type Point, readPoints, representatives } from './points.js';

const SYNTAX: Syntax = { word: new RegExp(KMC_WORD, 'y'), lineComment: KMC_COMMENT };

/** A variable in a choice copies actions. A file may unfold to this many points more than it has. */
const MOST_COPIES = 200_000;

export function importSessionTypes(text: string, maxDepth: number): Reading {
  const lexer = new Lexer(text, SYNTAX);
  const types = new Map<string, { name: Token; points: Point[] }>();
  do {
    const name = lexer.word('the name of a machine');
    if (types.has(name.text)) lexer.fail(`duplicate machine ${quote(name.text)}`, name);
    lexer.expect(':');
    types.set(name.text, { name, points: readPoints(lexer, maxDepth) });
  } while (!lexer.is(''));

  const channels = new Channels([...types.keys()], lexer);
  const offsets = new Map<Move, number>();
  let budget = MOST_COPIES;
  const machines = [...types.values()].map(({ name, points }) => {
    const same = representatives(points);
    warnOfDifferences(points, same, lexer);
    const uses = points.map(({ step }) => step && channels.use(name.text, step.action));
    budget += points.length;
    const { initial, states } = unfold(points[0], same, (count) => {
      budget -= count;
      if (budget < 0) lexer.fail(`the type of ${quote(name.text)} unfolds to too many moves`, name);
    });
    const machine = new MachineDraft(name.text, offsets);
    machine.initial = [initial];
    for (const [from, offers] of states)
      for (const { point, to } of offers) machine.add(from, { ...uses[point.id], to }, point.step!.action.peer.offset);
    return machine;
  });
  return { document: documentOf(channels.list(), machines), offsets, remarks: lexer.remarks };
}

/** For each state, the points whose actions it offers, and where those lead. */
type States = Map<string, { point: Point; to: string }[]>;

/** Makes a state of each point that an action leads to. All points without actions are the one state `end`. */
function unfold(start: Point, same: Point[], spend: (points: number) => void): { initial: string; states: States } {
  const offers = new Map<string, Point[]>();
  const names = new Map<Point, string>();

  function newState(point: Point): string {
    const reached = new Set([point]);
    for (const other of reached) for (const { id } of included(other)) reached.add(same[id]);
    spend(reached.size);
    const offered = [...reached].filter(({ step }) => step);
    if (offered.length === 0) return 'end';
    const name = `s${offers.size}`;
    offers.set(name, offered);
    return name;
  }

  /** A variable, or a choice with one branch, is the state that it stands for. */
  function nameOf(point: Point): string {
    const passed = new Set<Point>();
    while (!names.has(point) && included(point).length === 1 && !passed.has(point)) {
      passed.add(point);
      point = same[included(point)[0].id];
    }
    const name = names.get(point) ?? newState(point);
    for (const alias of passed.add(point)) names.set(alias, name);
    return name;
  }

  const initial = nameOf(start);
  const states: States = new Map();
  for (const [name, offered] of offers)
    states.set(
      name,
      offered.map((point) => ({ point, to: nameOf(same[point.step!.then.id]) })),
    );
  return { initial, states };
}
