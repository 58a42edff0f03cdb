// What a credential says about who its holder is, in forms that do not depend on spelling.
import { idNames } from './claim-names.ts';
import { readAnyOf, readClaim } from './claims.ts';
import { canonicalKey } from './id-numbers.ts';
import { matchKey } from './match-key.ts';
import type { ProvenCredential } from './rules.ts';
import type { Policy } from './schema.ts';

/** Personal data: neither logged nor stored as it is. */
export interface PersonKeys {
  /** One for each value of the `reentryBy` claim. Stored uses are keyed by these, so their form never changes. */
  byClaim: string[];
  /** The match keys of the guest list's claim. */
  listed: string[];
  /** The match keys of the number and e-mail address, which tell namesakes on the guest list apart. */
  marks: string[];
}

export function personKeysOf(credential: ProvenCredential, { reentryBy, guestList }: Policy): PersonKeys {
  const keysOf = (claim?: string) => (claim ? [...new Set(readClaim(credential, claim).values.map(matchKey))] : []);
  const claim = reentryBy && idNames.includes(reentryBy) ? 'id' : reentryBy;
  // Sorted, since a holder may be able to reorder the values.
  const values = keysOf(reentryBy).map(canonicalKey).sort();
  return {
    byClaim: values.map((value) => JSON.stringify(['person', credential.proven.issuer.id, claim, value])),
    listed: keysOf(guestList?.claim),
    marks: guestList ? readAnyOf(credential, [...idNames, 'email', 'email_address']).values.map(matchKey) : [],
  };
}
