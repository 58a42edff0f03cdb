import type { CheckResult, CredentialSummary } from '../credentials/findings.ts';
import { claimPaths } from './claims.ts';
import type { Judgement } from './judgement.ts';
import { nameableClaims } from './published-claims.ts';
import type { Decision } from './verdict.ts';

interface TrialCheck {
  check: string;
  /** `note` lets the visitor in, with a remark on the screen. */
  result: Decision | 'note' | 'skipped';
  message?: string;
}

const evidence: [keyof CredentialSummary['checks'], string][] = [
  ['issuer', 'The issuer is trusted'],
  ['signature', 'The signature holds'],
  ['dates', 'Within its dates'],
  ['revocation', 'Not revoked'],
];

const results = { pass: 'accept', fail: 'reject', unknown: 'skipped', none: 'skipped' } as const;

function evidenceChecks({ checks }: CredentialSummary): TrialCheck[] {
  const remarks: Partial<Record<CheckResult, string>> = { none: 'The credential states none.' };
  return evidence.map(([name, check]) => ({
    check,
    result: results[checks[name]],
    message: checks.signature === 'pass' ? remarks[checks[name]] : undefined,
  }));
}

/** A judgement check by check, for someone who is writing a policy. */
export function describeTrial({ verdict, rules, shown, logged, credentialIndex }: Judgement) {
  const credential = verdict.credentials[credentialIndex ?? 0];
  const ruleChecks = rules.map(({ rule, decision, reason }): TrialCheck => {
    return { check: rule, result: decision === 'accept' && reason ? 'note' : decision, message: reason?.message };
  });
  return {
    decision: verdict.decision,
    status: verdict.status,
    reasons: verdict.reasons,
    checks: [...(credential ? evidenceChecks(credential) : []), ...ruleChecks],
    shown,
    logged: Object.keys(logged ?? {}),
    /** What a rule could name. */
    types: credential?.types ?? [],
    claims: claimPaths(credential && nameableClaims(credential)),
  };
}
