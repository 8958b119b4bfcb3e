// Runs one engine or strategy with no portfolio around it.
import { check, parseCertificate } from '../../checker/index.ts';
import { assemble } from '../../generator/certificate/assemble.ts';
import { compile } from '../../generator/semantics/system.ts';
import type { Engine } from '../../generator/search/engine.ts';
import { Findings } from '../../generator/search/findings.ts';
import { advance } from '../../generator/search/schedule/scheduler.ts';
import { type Job, start, type Strategy } from '../../generator/search/strategy.ts';
import { Budget } from '../../generator/support/budget.ts';
import { selectClaims } from '../../shared/claims.ts';
import type { ProtocolDocument } from '../../shared/documents.ts';
import { decodeProtocol } from '../../shared/protocol.ts';

export interface Setting extends Pick<Job, 'policy' | 'hints'> {
  claims?: string[];
  work?: number;
}

export async function runAlone(engine: Engine | Strategy, document: ProtocolDocument, setting: Setting = {}) {
  const { claims, policy, hints, work = 3e6 } = setting;
  const protocol = decodeProtocol(document);
  const findings = new Findings(compile(protocol), selectClaims(protocol, claims), new Budget());
  await advance(start(engine, { findings, goals: findings.goals, policy, hints }), findings.budget, work, () => true);

  /** What the checker makes of the findings. */
  function judge() {
    const certificate = assemble(findings.system, findings.goals, findings.list);
    const results = check(protocol, parseCertificate(JSON.stringify(certificate), 'certificate'), { claims });
    return { ...certificate, verdicts: results.map(({ verdict }) => verdict) };
  }
  return { findings, judge };
}

/** For `onWarning`. A fault of an engine is only a warning to a user, but must fail a test. */
export function failOnFault(message: string): never {
  throw new Error(message);
}
