import { hourMs } from '../base/durations.ts';
import type { CredentialFindings, CredentialSummary, Findings, Reason } from '../credentials/findings.ts';
import { chooseCredentials } from './choose.ts';
import { loggedOf, shownOf } from './disclosure.ts';
import type { Judgement } from './judgement.ts';
import { personKeysOf } from './person-keys.ts';
import { publishedClaims } from './published-claims.ts';
import { reentryOf } from './reentry.ts';
import { decisionOf, worstFirst } from './severity.ts';
import { isProven, type Circumstances } from './rules.ts';
import type { Policy } from './schema.ts';

function summaryOf(credential: CredentialFindings): CredentialSummary {
  const { format, issuer, types, unsigned, checks } = credential;
  return { format, issuer, types, claims: publishedClaims(credential), unsigned, checks };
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

const nothingProven: Reason = { code: 'not-a-credential', message: 'No signed credential was presented.' };

/** `answering` has the credentials that answer each part of another program's query. Without it, any one credential will do. */
export function decide(findings: Findings, policy: Policy, at: Circumstances, answering?: number[][]): Judgement {
  const credentials = findings.credentials.map((credential) => discountStaleStatus(credential, policy, at.now));
  const sound = findings.status === 'valid' && credentials.every(({ status }) => status === 'valid');
  const chosen =
    sound && credentials.every(isProven) ? chooseCredentials(credentials, policy, at, answering) : undefined;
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
    companionIndexes: chosen?.companions,
    companionKeys: chosen?.companions
      .map((other) => credentials[other])
      .map((other) => (isProven(other) ? personKeysOf(other, policy).byClaim : [])),
    reentry: reentryOf(policy, at.now),
    person: isProven(credential) ? personKeysOf(credential, policy) : undefined,
  };
}
