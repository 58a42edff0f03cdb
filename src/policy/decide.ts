import type { CredentialFindings, CredentialSummary, Findings, Reason } from '../credentials/findings.ts';
import { loggedOf, shownOf } from './disclosure.ts';
import type { Judgement } from './judgement.ts';
import { applyRules, type Circumstances, type ProvenCredential, type RuleResult } from './rules.ts';
import type { Policy } from './schema.ts';
import type { Decision } from './verdict.ts';

const hourMs = 3_600_000;
const severity: Record<Decision, number> = { accept: 0, review: 1, reject: 2 };

const isProven = (credential: CredentialFindings | undefined): credential is ProvenCredential =>
  credential?.proven !== undefined;

const worstFirst = (results: RuleResult[]) => results.toSorted((a, b) => severity[b.decision] - severity[a.decision]);
const decisionOf = (results: RuleResult[]) => worstFirst(results)[0]?.decision ?? 'accept';

function summaryOf({ format, issuer, types, claims, unsigned, checks }: CredentialFindings): CredentialSummary {
  return { format, issuer, types, claims, unsigned, checks };
}

/** A list that is too old, or that dates from the future, no longer shows that a credential stands. */
function discountStaleStatus(
  credential: CredentialFindings,
  { statusMaxAgeHours }: Policy,
  now: Date,
): CredentialFindings {
  const { proven, checks } = credential;
  if (checks.revocation !== 'pass' || proven?.statusFetchedAt === undefined) return credential;
  const ageHours = (now.getTime() - Date.parse(proven.statusFetchedAt)) / hourMs;
  if (Math.abs(ageHours) <= statusMaxAgeHours) return credential;
  const revocationProblem = `The issuer's status list was not fetched within the last ${statusMaxAgeHours} hours.`;
  return { ...credential, checks: { ...checks, revocation: 'unknown' }, proven: { ...proven, revocationProblem } };
}

/** One credential has to meet every rule, so that one person's age cannot be added to another's ticket. */
function chooseCredential(credentials: ProvenCredential[], policy: Policy, at: Circumstances) {
  const judged = credentials.map((credential, index) => ({ index, results: applyRules(credential, policy, at) }));
  const blocked = judged.find(({ results }) => results.some(({ reason }) => reason?.code === 'on-block-list'));
  const rank = ({ results }: { results: RuleResult[] }) => severity[decisionOf(results)];
  const faults = ({ results }: { results: RuleResult[] }) => results.filter(({ reason }) => reason).length;
  const [best] = judged.toSorted((a, b) => rank(a) - rank(b) || faults(a) - faults(b));
  // A doubt about who the visitor is holds whichever credential raised it.
  const doubt = judged.flatMap(({ results }) => results).find(({ reason }) => reason?.code === 'like-block-list');
  if (blocked || !best || !doubt) return blocked ?? best;
  return { ...best, results: [doubt, ...best.results.filter(({ reason }) => reason?.code !== 'like-block-list')] };
}

const nothingProven: Reason = { code: 'not-a-credential', message: 'No signed credential was presented.' };

export function decide(findings: Findings, policy: Policy, at: Circumstances): Judgement {
  const credentials = findings.credentials.map((credential) => discountStaleStatus(credential, policy, at.now));
  const sound = findings.status === 'valid' && credentials.every(({ status }) => status === 'valid');
  const chosen = sound && credentials.every(isProven) ? chooseCredential(credentials, policy, at) : undefined;
  const atFault = credentials.findIndex(({ status }) => status !== 'valid');
  const index = chosen?.index ?? Math.max(atFault, 0);
  const credential = credentials[index];
  const rules = chosen?.results ?? [];
  const reasons = [...worstFirst(rules).flatMap(({ reason }) => reason ?? []), ...findings.reasons];

  return {
    verdict: {
      decision: chosen ? decisionOf(rules) : 'reject',
      status: findings.status,
      holder: findings.holder,
      reasons: chosen || reasons.length ? reasons : [nothingProven],
      credentials: credentials.map(summaryOf),
    },
    rules,
    shown: isProven(credential) ? shownOf(credential, policy, at.now) : { claims: [] },
    logged: isProven(credential) ? loggedOf(credential, policy) : undefined,
    credentialIndex: credential && index,
    reentry: {
      decision: policy.reentry,
      since: policy.reentryHours ? new Date(at.now.getTime() - policy.reentryHours * hourMs) : undefined,
    },
  };
}
