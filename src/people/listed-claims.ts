// What the venue knows of a person, in the shape of a credential, so that the one policy can judge them by name.
import type { JsonObject } from '../base/json.ts';
import { personClaims, faceUri } from '../passes/issuer/formats/claims.ts';
import type { IssuedPass } from '../passes/register.ts';
import { fullNames, isOneOf } from '../policy/claim-names.ts';
import type { ProvenCredential } from '../policy/rules.ts';
import { isBare, type GuestRow } from './guest-rows.ts';
import type { OwnPasses } from './own-passes.ts';

type Facts = Pick<ProvenCredential['proven'], 'identity' | 'issuer' | 'face' | 'validUntil'>;

/** Claim 169 is the format whose `id` and `idNumber` are one claim, as they are in a list. */
const listed = (claims: JsonObject, types: string[], facts: Facts): ProvenCredential => ({
  format: 'claim169',
  issuer: facts.issuer.id,
  types,
  claims,
  unsigned: [],
  checks: { signature: 'none', issuer: 'none', dates: 'none', revocation: 'none' },
  status: 'valid',
  holder: 'none',
  reasons: [],
  source: '',
  proven: { ...facts, interchangeable: [], typeIris: [], document: claims },
});

export const claimsOfPass = (pass: IssuedPass, passes: OwnPasses) =>
  listed(personClaims(pass), ['Claim169', pass.type.id], {
    identity: passes.identityOf(pass.statusIndex),
    issuer: { id: passes.issuerId(), name: '' },
    face: pass.face && faceUri(pass.face),
    validUntil: new Date(pass.expiresAt).toISOString(),
  });

/** `claim` is what the guest list is matched on. */
export function claimsOfGuest({ guest, name }: GuestRow, claim: string): ProvenCredential {
  const byName = isOneOf(claim, fullNames);
  const hasName = byName || !(isBare(guest) || guest.name === guest.number || guest.name === guest.email);
  const claims = {
    ...guest.extras,
    ...(hasName && { fullName: guest.name }),
    ...(guest.number && { idNumber: guest.number }),
    ...(guest.email && { email: guest.email }),
    ...(claim !== 'name' && { [claim]: guest.key }),
  };
  return listed(claims, [], { identity: name, issuer: { id: '', name: '' } });
}
