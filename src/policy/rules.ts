// Each rule of a policy, applied to one valid credential. Messages are logged, so none holds a claim's value.
import type { PolicyCode } from '../base/reason-codes.ts';
import { typeNames } from '../credentials/catalogue/documents.ts';
import type { CredentialFindings, Proven } from '../credentials/findings.ts';
import { findAge } from './age.ts';
import { fullElementName, readClaim, readPath, siblingsOf } from './claims.ts';
import { describeCondition, testCondition } from './conditions.ts';
import { documentExpiryResults } from './document-expiry.ts';
import { mayBeOnePerson, namesakes, type ValueList } from './list-names.ts';
import { matchKey } from './match-key.ts';
import { photoResults } from './photo.ts';
import { personClaimOf } from './reentry.ts';
import type { Condition, Policy } from './schema.ts';
import type { Decision, RuleResult } from './verdict.ts';

export type { RuleResult, ValueList };

export type ProvenCredential = CredentialFindings & { proven: Proven };

export const isProven = (credential: CredentialFindings | undefined): credential is ProvenCredential =>
  credential?.proven !== undefined;

export interface Circumstances {
  now: Date;
  guestList?: ValueList;
  blockList?: ValueList;
}

type Outcome = Omit<RuleResult, 'rule'>;

const met: Outcome = { decision: 'accept' };
const outcome = (decision: Decision, code: PolicyCode, message: string): Outcome => ({
  decision,
  reason: { code, message },
});

function missing(credential: ProvenCredential, claim: string): Outcome {
  const elsewhere = fullElementName(credential, claim);
  const hint = elsewhere ? ` It has "${elsewhere}", which a rule reads only under that full name.` : '';
  return outcome('reject', 'claim-missing', `The credential does not show "${claim}", which this door needs.${hint}`);
}

function metUnlessExchangeable({ proven }: ProvenCredential, paths: string[]): Outcome {
  const exchangeable = paths.find((path) => siblingsOf([path], proven.interchangeable).length);
  if (exchangeable === undefined) return met;
  const message = `The issuer signed "${exchangeable}" in a way that lets it be swapped with another claim.`;
  return outcome('review', 'claim-interchangeable', message);
}

function typeRule({ types, proven }: ProvenCredential, wanted: string[]): Outcome {
  if ([...typeNames(types), ...proven.typeIris].some((type) => wanted.includes(type))) return met;
  return outcome('reject', 'wrong-type', `This door takes only: ${wanted.join(', ')}.`);
}

function issuerRule({ proven }: ProvenCredential, wanted: string[]): Outcome {
  if (wanted.includes(proven.issuer.id)) return met;
  return outcome('reject', 'wrong-issuer', 'This door does not take credentials from this issuer.');
}

function ageRule(credential: ProvenCredential, age: number, now: Date): Outcome {
  const { answer, paths } = findAge(credential, age, now);
  switch (answer) {
    case 'reached':
      return metUnlessExchangeable(credential, paths);
    case 'under':
      return outcome('reject', 'under-age', `The visitor is under ${age}.`);
    case 'unstated':
      return outcome('reject', 'age-unknown', `The credential does not show that the visitor is ${age} or over.`);
    case 'ambiguous':
      return outcome('review', 'age-ambiguous', `The visitor may be over or under ${age}. Ask for other proof of age.`);
  }
}

function conditionRule(credential: ProvenCredential, condition: Condition, now: Date): Outcome {
  const { values, paths } = readClaim(credential, condition.claim);
  if (!paths.length) return missing(credential, condition.claim);
  switch (testCondition(condition, values, now)) {
    case 'met':
      return metUnlessExchangeable(credential, paths);
    case 'failed':
      return outcome('reject', 'condition-failed', `This door needs: ${describeCondition(condition)}.`);
    case 'unclear':
      return outcome('review', 'date-ambiguous', `The date in "${condition.claim}" can be read in more than one way.`);
  }
}

function guestRule(credential: ProvenCredential, claim: string, list: ValueList | undefined): Outcome {
  const { values, paths } = readClaim(credential, claim);
  if (!list) return outcome('reject', 'list-missing', 'This door has a guest list, but none is loaded.');
  if (!values.length) return missing(credential, claim);
  if (values.some((value) => list.has(matchKey(value)))) return metUnlessExchangeable(credential, paths);
  if (namesakes(claim, values, list).some(mayBeOnePerson)) {
    const message = 'This first and last name are on the guest list, but the middle names are not the same.';
    return outcome('review', 'like-guest-list', message);
  }
  return outcome('reject', 'not-on-guest-list', 'The visitor is not on the guest list.');
}

function blockRule(credential: ProvenCredential, claim: string, list: ValueList | undefined): Outcome {
  const { values, paths } = readClaim(credential, claim);
  if (!list) return outcome('review', 'list-missing', 'This door has a block list, but none is loaded.');
  const siblings = siblingsOf(paths, credential.proven.interchangeable);
  const everywhere = [...values, ...siblings.flatMap((path) => readPath(credential, path).values)];
  if (everywhere.some((value) => list.has(matchKey(value)))) {
    return outcome('reject', 'on-block-list', 'The visitor is on the block list.');
  }
  if (!values.length) return missing(credential, claim);
  // A holder can withhold a middle name.
  if (namesakes(claim, values, list).length) {
    return outcome('review', 'like-block-list', 'Somebody with this first and last name is on the block list.');
  }
  // The parts of a name could be swapped with interchangeable claims in too many ways to look them all up.
  return paths.length > 1 ? metUnlessExchangeable(credential, paths) : met;
}

/** Otherwise withholding the claim would make a second download of one ID a new person. */
function personRule(credential: ProvenCredential, claim: string): Outcome {
  const { values, paths } = readClaim(credential, claim);
  return values.length ? metUnlessExchangeable(credential, paths) : missing(credential, claim);
}

function holderRule({ holder }: ProvenCredential, otherwise: Decision): Outcome {
  if (holder === 'subject') return met;
  return outcome(
    otherwise,
    'holder-unproven',
    'It is not proven that the credential belongs to the person showing it.',
  );
}

function revocationRule({ checks, proven }: ProvenCredential, otherwise: Decision): Outcome {
  if (checks.revocation !== 'unknown') return met;
  const message = `It is not known whether the credential has been revoked. ${proven.revocationProblem ?? ''}`;
  return outcome(otherwise, 'revocation-unknown', message.trim());
}

function faceRule({ proven }: ProvenCredential): Outcome {
  const message = proven.face
    ? 'Compare the visitor with the photo.'
    : 'The credential has no photo. Check who the visitor is in another way.';
  return outcome('review', 'face-check', message);
}

export function applyRules(credential: ProvenCredential, policy: Policy, at: Circumstances): RuleResult[] {
  const { types, issuers, minimumAge, guestList, blockList } = policy;
  const results: RuleResult[] = [];
  const add = (rule: string, result: Outcome) => results.push({ rule, ...result });

  if (blockList) add('Not on the block list', blockRule(credential, blockList.claim, at.blockList));
  if (types.length) add('A type that this door takes', typeRule(credential, types));
  if (issuers.length) add('An issuer that this door takes', issuerRule(credential, issuers));
  if (minimumAge) add(`Aged ${minimumAge} or over`, ageRule(credential, minimumAge, at.now));
  for (const condition of policy.conditions) {
    add(describeCondition(condition), conditionRule(credential, condition, at.now));
  }
  if (guestList) add('On the guest list', guestRule(credential, guestList.claim, at.guestList));
  const personClaim = personClaimOf(policy);
  if (personClaim) add(`Shows "${personClaim}"`, personRule(credential, personClaim));
  // Before revocation, whose doubt an attendant may see all day and wave through.
  results.push(...photoResults(credential, policy.noPhoto));
  if (credential.checks.revocation !== 'none') {
    add('Revocation is known', revocationRule(credential, policy.unknownRevocation));
  }
  results.push(...documentExpiryResults(credential, at.now));
  if (policy.faceCheck) add('The attendant compares the face', faceRule(credential));
  add('The holder is proven', holderRule(credential, policy.unprovenHolder));
  return results;
}
