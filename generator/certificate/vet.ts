import { check, InputError, parseCertificate } from '../../checker/index.js';
import type { Protocol } from '../../shared/protocol.js';
import type { Goal } from '../semantics/goal.js';
import type { System } from '../semantics/system.js';
import { assemble } from './assemble.js';
import type { Finding } from './finding.js';
import { certificateText } from './text.js';

/** What the checker finds wrong with one finding by itself, if anything. It may cover only some parts of a claim. */
export function faultIn(finding: Finding, protocol: Protocol, system: System, goals: Goal[]): string | undefined {
  try {
    const claims = 'run' in finding ? [finding.run.claim] : [...new Set(finding.goals.map((id) => goals[id].claim))];
    const text = certificateText(assemble(system, goals, [finding], { keepUnfinished: true }));
    for (const result of check(protocol, parseCertificate(text), { claims })) {
      if (result.verdict !== 'rejected' || result.rejection.obligation === 'coverage') continue;
      return `the checker rejects what it found for ${result.name}: ${JSON.stringify(result.rejection)}`;
    }
    return undefined;
  } catch (error) {
    // The limits are the user's to set, and are applied to the whole certificate.
    if (error instanceof InputError && error.limit) return undefined;
    return `what it found is malformed: ${(error as Error).message}`;
  }
}
