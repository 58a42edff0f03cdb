// What of a visitor reaches the screen and the log, and so what a wallet is asked for.
import type { JsonObject } from '../base/json.ts';
import { findAge } from './age.ts';
import {
  ageNames,
  birthDateNames,
  faceNames,
  familyNames,
  fullNames,
  givenNames,
  idNames,
  isFaceClaim,
  overAgeNames,
} from './claim-names.ts';
import { displayName, readClaim, siblingsOf } from './claims.ts';
import type { Shown } from './judgement.ts';
import { personClaimOf } from './reentry.ts';
import { comparesFace } from './photo.ts';
import type { ProvenCredential } from './rules.ts';
import type { Policy } from './schema.ts';
import type { DoorNeeds } from './verdict.ts';

/** Anything longer is an image or a template under some other name. */
const longestValue = 300;

function textOf(credential: ProvenCredential, claim: string): string | undefined {
  if (claim === 'name') return displayName(credential)?.slice(0, longestValue);
  const values = readClaim(credential, claim).values.slice(0, idNames.includes(claim) ? 1 : undefined);
  const readable = values.filter((value) => value.length <= longestValue && !value.startsWith('data:'));
  return readable.join(', ').slice(0, longestValue) || undefined;
}

const claimsOf = (credential: ProvenCredential, names: string[]) =>
  names.flatMap((name) => {
    const value = textOf(credential, name);
    return value === undefined ? [] : [{ name, value }];
  });

const showsFace = (policy: Policy) => comparesFace(policy) || policy.show.some(isFaceClaim);

function provenAge(credential: ProvenCredential, age: number | undefined, now: Date): number | undefined {
  if (age === undefined || credential.status !== 'valid') return undefined;
  const { answer, paths } = findAge(credential, age, now);
  return answer === 'reached' && !siblingsOf(paths, credential.proven.interchangeable).length ? age : undefined;
}

export function shownOf(credential: ProvenCredential, policy: Policy, now: Date): Shown {
  const others = policy.show.filter((claim) => claim !== 'name' && !isFaceClaim(claim));
  return {
    name: policy.show.includes('name') ? textOf(credential, 'name') : undefined,
    face: showsFace(policy) ? credential.proven.face : undefined,
    issuer: credential.proven.issuer.name,
    type: credential.types.findLast((type) => type !== 'VerifiableCredential'),
    overAge: provenAge(credential, policy.minimumAge, now),
    claims: claimsOf(credential, others),
  };
}

export function loggedOf(credential: ProvenCredential, { log }: Policy): JsonObject | undefined {
  const claims = claimsOf(credential, log);
  return claims.length ? Object.fromEntries(claims.map(({ name, value }) => [name, value])) : undefined;
}

/** A name is asked for as two entries, given and family. A full-name claim satisfies both. */
function alternativesFor(claim: string): string[][] {
  if (claim === 'name') return [givenNames, familyNames].map((parts) => [...fullNames, ...parts]);
  if (claim === 'id') return [idNames];
  return [claim === 'face' ? faceNames : [claim]];
}

/** Each claim that the policy reads, but for the age. Those that a rule needs come first, and are `required`. */
export function claimsReadBy(policy: Policy): { claim: string; required: boolean }[] {
  const { conditions, guestList, blockList, show, log } = policy;
  const rules = [...conditions, guestList, blockList, { claim: personClaimOf(policy) }];
  const ruled = new Set(rules.flatMap((rule) => rule?.claim ?? []));
  const claims = new Set([...ruled, ...show, ...log, ...(comparesFace(policy) ? ['face'] : [])]);
  return [...claims].map((claim) => ({ claim, required: ruled.has(claim) }));
}

export function needsOf(policy: Policy): DoorNeeds {
  const { minimumAge } = policy;
  const claims = claimsReadBy(policy).flatMap(({ claim, required }) =>
    alternativesFor(claim).map((names) => ({ names, required })),
  );
  if (minimumAge)
    claims.unshift({ names: [...overAgeNames(minimumAge), ...ageNames, ...birthDateNames], required: true });
  return { types: policy.types, claims, holderProof: policy.unprovenHolder !== 'accept' };
}
