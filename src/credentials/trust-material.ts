import type { JsonObject } from '../base/json.ts';
import type { PublicJwk } from '../crypto/public-key.ts';

/** The id under which keys given with `--key` are trusted for every issuer. */
export const anyIssuer = '*';

/** All that the station holds about one issuer. Plain JSON: it is stored, packed and sent to workers as it is. */
export interface TrustedIssuer {
  /** The DID or URL that its credentials name, or `x509:<fingerprint>` for one known only by a certificate. */
  id: string;
  name: string;
  /** Other names in its credentials, such as the service URL in Certify's Claim 169 codes. */
  aliases: string[];
  keys: { id?: string; jwk: PublicJwk }[];
  /** Trust anchors: the PEM certificates that its chains end in, such as an mdoc issuer's IACA root. */
  anchors: string[];
  /** base64url AES keys for its encrypted codes. */
  decryptionKeys: string[];
  /** One URL may appear several times, because issuers edit contexts in place. */
  contexts: PinnedContext[];
  /** Status lists, identifier lists and CRLs. Not believed until their signatures are checked. */
  statusLists: StoredStatusList[];
  /** If any, the only credential types that it is trusted for. One that ends in `:*` stands for all below it. */
  types: string[];
  /** Present for an entry of a published list, which has one trust anchor and no key. */
  listed?: {
    /** Of the anchor's subject: see `listed-anchors.ts`. */
    subjectHash: string;
    /** The operator accepts its credentials although their status lists are not held. */
    acceptUnknownRevocation: boolean;
  };
}

export interface PinnedContext {
  url: string;
  document: JsonObject;
  fetchedAt?: string;
}

export interface StoredStatusList {
  url: string;
  /** JSON text, a JWT, a CWT in base64url, or PEM with one CRL for each authority that uses the address. */
  content: string;
  /** Absent when the list was supplied for this run: it is then as fresh as its own dates say. */
  fetchedAt?: string;
}

export const trustedIssuer = (parts: Partial<TrustedIssuer> & { id: string }): TrustedIssuer => ({
  name: parts.id,
  aliases: [],
  keys: [],
  anchors: [],
  decryptionKeys: [],
  contexts: [],
  statusLists: [],
  types: [],
  ...parts,
});
