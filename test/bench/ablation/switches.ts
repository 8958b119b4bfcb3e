// What an ablation can switch off. It changes the portfolio and the tuning numbers of its own process, so the product
// needs no option for it.
import { PORTFOLIO } from '../../../generator/search/schedule/portfolio.ts';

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

export const SWITCHES: Switch[] = [
  ...rows.map((row) => ({ name: row.name, searches: RegExp(`^${row.name}$`), off: overriding(row, { rules: [] }) })),
];
