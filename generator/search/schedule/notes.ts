// What is said of a claim that a search has left open, and of a search that has failed.
import type { ClaimResult } from '../../../checker/index.js';
import { type Goal, isLive } from '../../semantics/goal.js';
import type { System } from '../../semantics/system.js';
import { count } from '../../support/count.js';
import type { SearchResult } from './search.js';

/** A function that passes each fault of a search on as a warning, once. */
export function faultReporter(onWarning?: (message: string) => void): (fault: string) => void {
  const reported = new Set<string>();
  return (fault) => {
    if (reported.has(fault)) return;
    reported.add(fault);
    onWarning?.(`a search failed, which is a fault in fifocert; no verdict rests on it: ${fault}`);
  };
}

function outOfScopeNote({ channels }: System, parts: Goal[]): string {
  if (parts.some(isLive)) return 'Thm 8.5 gives no ranks, which a "can always" claim needs';
  if (channels.some(({ capacity }) => Number.isFinite(capacity)))
    return 'Thm 8.5 does not cover channels with a capacity';
  return 'Thm 8.5 needs a channel that can be synchronous and is empty in every violation';
}

/** How many of the open parts of a claim its note names. */
const OPEN_PARTS_NAMED = 3;

function namesOfOpen(parts: string[]): string {
  if (parts.length === 0) return '';
  const more = parts.length - OPEN_PARTS_NAMED;
  return ` (open: ${parts.slice(0, OPEN_PARTS_NAMED).join(', ')}${more > 0 ? `, and ${more} more` : ''})`;
}

/** How far the search got, and what to try. */
export function noteFor({ name, kind }: ClaimResult, result: SearchResult): string {
  const { findings, stop, reach, safeLength, outOfScope } = result;
  const parts = findings.goals.filter((goal) => goal.claim === name);
  if (outOfScope.has(name)) return `${outOfScopeNote(findings.system, parts)}; try --rule auto`;
  const open = parts.filter(({ id }) => !findings.proved.has(id)).map(({ part = name }) => part);
  const proved = parts.length - open.length;
  const why = {
    time: 'time ran out',
    budget: 'the work budget ran out',
    memory: 'memory ran out',
    aborted: 'the search was stopped',
    methods: 'no method applies',
  }[stop];
  const [settled, sought] = kind === 'reachable' ? ['alternatives ruled out', 'match'] : ['parts proved', 'violation'];
  const searched =
    safeLength > 0
      ? `while no channel holds more than ${count(safeLength, 'message')}`
      : `in ${reach.states} global states`;
  const progress = [
    ...(proved > 0 ? [`${proved} of ${parts.length} ${settled}${namesOfOpen(open)}`] : []),
    // A hang does not show in any one state, so the states that were visited say nothing of it.
    parts.some(isLive) ? 'found neither ranks that prove it nor a hang' : `no ${sought} ${searched} (not certified)`,
  ];
  const more = stop === 'memory' || stop === 'methods' ? '' : 'a longer --timeout, ';
  return `${why}; ${progress.join('; ')}; try ${more}a --hint table, or a smaller instance`;
}
