// What an ablation can switch off. It changes the portfolio and the tuning numbers of its own process, so the product
// needs no option for it.
import { PORTFOLIO } from '../../../generator/search/schedule/portfolio.ts';
import * as tuning from '../../../generator/search/schedule/tuning.ts';

export interface Switch {
  name: string;
  /** The searches that it affects. It is tried on the models in which one of them settled something. */
  searches: RegExp;
  /** Gives a function that switches it on again. */
  off(): () => void;
}

function overriding<T extends object>(settings: T, changes: Partial<T>): Switch['off'] {
  return () => {
    const before = { ...settings };
    Object.assign(settings, changes);
    return () => void Object.assign(settings, before);
  };
}

const rows = [...PORTFOLIO.main, ...PORTFOLIO.second].filter(({ rules }) => rules.includes('auto'));

function heuristic<T extends object>(name: string, searches: RegExp, settings: T, changes: Partial<T>): Switch {
  return { name, searches, off: overriding(settings, changes) };
}

const SATURATING = /saturation/;

export const SWITCHES: Switch[] = [
  ...rows.map((row) => ({ name: row.name, searches: RegExp(`^${row.name}$`), off: overriding(row, { rules: [] }) })),
  heuristic('shrinking-shares', /./, tuning.SHARES, { fewMachines: Infinity }),
  heuristic('refunds', /hiding|by-cases|local-ranks/, tuning.SHARES, { refund: 0 }),
  heuristic('undisturbed-start', /hiding|by-cases|local-ranks/, tuning.SECOND_THREAD, { undisturbed: 0 }),
  heuristic('neighbours', /hiding|by-cases/, tuning.REFINEMENT, { largeSet: Infinity }),
  heuristic('reordering', SATURATING, tuning.SATURATION, { mostReordered: 0 }),
  heuristic('forward-routes', SATURATING, tuning.FOLDED_RANKS, { fewStates: -1 }),
  heuristic('resting-in-turn', SATURATING, tuning.FOLDED_RANKS, { fewMachines: Infinity }),
  heuristic('sweeps', SATURATING, tuning.FOLDED_RANKS, { worthwhile: 0 }),
  heuristic('hang-candidates', /finite-ranks/, tuning.FINITE_RANKS, { settledPart: 0 }),
];
