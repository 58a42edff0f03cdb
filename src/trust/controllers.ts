// Anyone can write a key document that names someone else as its controller. Where the controller is known, it has
// the last word on its keys.
import type { TrustedIssuer } from '../credentials/trust-material.ts';
import { readableKeyIn } from '../crypto/did.ts';
import { keyFromJwk } from '../crypto/public-key.ts';

type Keys = TrustedIssuer['keys'];

export interface KeysDocument {
  id: string;
  owner: string;
  keys: Keys;
  /** The ids of the keys that it allows to sign, whether or not it holds them. */
  asserts: string[];
  /** It is not the owner's own document, and only says that its keys are the owner's. */
  selfDeclared?: boolean;
}

/** Trusted for one run. `unconfirmed` is set when nothing but its key documents' own word ties them to its id. */
export type RunIssuer = TrustedIssuer & { unconfirmed?: boolean };

const thumbprintOf = ({ jwk }: Keys[number]) => keyFromJwk(jwk).thumbprint;

export const holdsKey = (held: Keys, key: Keys[number]) => held.some((it) => thumbprintOf(it) === thumbprintOf(key));

/** What the controller says of a document's keys; undefined if it is not among `all`, and its DID does not tell. */
export function isListedByController(document: KeysDocument, all: KeysDocument[]): boolean | undefined {
  if (!document.selfDeclared) return true;
  const inDid = readableKeyIn(document.owner);
  if (inDid) return document.keys.every((key) => thumbprintOf(key) === inDid.thumbprint);
  const own = all.filter(({ owner, selfDeclared }) => owner === document.owner && !selfDeclared);
  if (!own.length) return undefined;
  return own.some(({ keys, asserts }) => {
    // A reference vouches for the document at that address, unless the controller gives the key itself.
    const refersToIt = asserts.includes(document.id) && !keys.some(({ id }) => id === document.id);
    return refersToIt || document.keys.every((key) => holdsKey(keys, key));
  });
}

/** Leaves out those that only claim a stored issuer's name. The keys that it does list are trusted as they are. */
export const withoutImpostors = (given: RunIssuer[], stored: TrustedIssuer[]) =>
  given.filter(({ id, unconfirmed }) => !unconfirmed || !stored.some((it) => it.id === id || it.aliases.includes(id)));
