// The policy, applied to someone who shows nothing and whom the attendant has found in the list of people.
import type { Findings, Reason } from '../credentials/findings.ts';
import type { ReasonCode } from '../base/reason-codes.ts';
import type { IssuedPass } from '../passes/register.ts';
import type { Judgement } from '../policy/judgement.ts';
import type { ProvenCredential } from '../policy/rules.ts';
import { decisionOf, worstFirst } from '../policy/severity.ts';
import type { RuleResult } from '../policy/verdict.ts';
import { Problem } from '../base/problem.ts';
import { visitorOfGuest, visitorOfPass, type Person } from './directory.ts';
import { claimsOfGuest, claimsOfPass } from './listed-claims.ts';
import type { Venue } from './venue.ts';
import type { Visitor } from './visitor.ts';

export interface JudgedByName extends Judgement {
  findings: Findings;
  policyVersion: number;
  visitor: Visitor;
}

/** What a credential would have settled is for the attendant to check. */
const unanswerable = new Set<ReasonCode | undefined>([
  'claim-missing',
  'age-unknown',
  'holder-unproven',
  'no-photo',
  'wrong-type',
]);

const forAttendant = (rule: RuleResult): RuleResult =>
  rule.decision === 'reject' && unanswerable.has(rule.reason?.code) ? { ...rule, decision: 'review' } : rule;

function faultOf({ state, validFrom }: IssuedPass, now: Date) {
  if (state === 'revoked') return { code: state, message: 'This pass has been revoked.' } as const;
  if (state === 'expired') return { code: state, message: 'This pass has expired.' } as const;
  const isEarly = validFrom !== undefined && now < new Date(validFrom);
  return isEarly ? ({ code: 'not-yet-valid', message: 'This pass is not valid yet.' } as const) : undefined;
}

function lookUp(person: Person, venue: Venue): { visitor: Visitor; credential: ProvenCredential; pass?: IssuedPass } {
  const pass = person.source === 'pass' ? venue.passes.find(person.id) : undefined;
  if (pass) return { pass, visitor: visitorOfPass(pass, venue), credential: claimsOfPass(pass, venue.passes) };
  const claim = venue.policy.current().policy.guestList?.claim;
  const row = venue.guestRows.matching([person.key ?? '']).find(({ id }) => id === person.id);
  if (!row || !claim) throw new Problem('not-found', 'This person has just been taken off the list.');
  return { visitor: visitorOfGuest(row), credential: claimsOfGuest(row, claim) };
}

const passRevoked: Reason = { code: 'revoked', message: 'This guest had a pass, and it has been revoked.' };

const findingsOf = (credential: ProvenCredential): Findings => ({
  status: 'valid',
  holder: 'none',
  reasons: [],
  credentials: [credential],
});

/** Someone with both a pass and a row is barred by what either says of them. */
function blocksOfRow(person: Person, { row }: Visitor, venue: Venue): RuleResult[] {
  const { policy } = venue.policy.current();
  if (person.source !== 'pass' || !row || !policy.guestList) return [];
  const { rules } = venue.policy.judgeBy(policy, findingsOf(claimsOfGuest(row, policy.guestList.claim)));
  return rules.filter(({ reason }) => reason?.code === 'on-block-list');
}

export function judgeByName(person: Person, venue: Venue): JudgedByName {
  const { visitor, credential, pass } = lookUp(person, venue);
  const { policy, version } = venue.policy.current();
  // The venue vouches for a guest, and its own record of a person needs no claim to know them again by.
  const rulesFor = { ...policy, reentryBy: undefined, ...(!pass && { types: [], issuers: [], guestList: undefined }) };
  const findings = findingsOf(credential);
  const judged = venue.policy.judgeBy(rulesFor, findings);
  const isNew = ({ reason }: RuleResult) => !judged.rules.some((rule) => rule.reason?.code === reason?.code);
  const rules = [...blocksOfRow(person, visitor, venue).filter(isNew), ...judged.rules.map(forAttendant)];
  const fault = pass && faultOf(pass, venue.folder.clock());
  const reasons = worstFirst(rules).flatMap(({ reason, decision }): Reason[] =>
    reason && decision !== 'accept' ? [reason] : [],
  );
  if (person.passRevoked) reasons.push(passRevoked);
  const decision = decisionOf(rules);
  return {
    ...judged,
    rules,
    findings,
    visitor,
    policyVersion: version,
    shown: { ...judged.shown, name: person.name, type: undefined },
    verdict: {
      decision: fault ? 'reject' : person.passRevoked && decision === 'accept' ? 'review' : decision,
      status: fault?.code ?? 'valid',
      holder: 'none',
      reasons: fault ? [fault] : reasons,
      // Nothing was shown, so nothing is published as signed.
      credentials: [],
    },
  };
}
