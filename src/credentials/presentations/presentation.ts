import type { PinnedContext } from '../trust-material.ts';
import { toBase64Url } from '../../base/bytes.ts';
import type { JsonObject } from '../../base/json.ts';
import type { KeyHandle } from '../../crypto/signing-key.ts';

/** What a presentation answers. */
export interface Challenge {
  nonce: string;
  /** The verifier's client id, exactly as it was sent. */
  audience: string;
  now: Date;
  /** mdoc only: the CBOR of the SessionTranscript. */
  mdocTranscript?: Uint8Array;
}

/** One credential that the holder has agreed to show. */
export interface Disclosure {
  format: 'ldp_vc' | 'jwt_vc' | 'sd-jwt' | 'mso_mdoc';
  credential: JsonObject | string;
  /** The key that will sign the presentation. */
  key: KeyHandle;
  /** SD-JWT and mdoc: the top-level claims or elements to show. By default, all. */
  claims?: string[];
  /** JSON-LD: the issuer's own contexts. */
  contexts?: PinnedContext[];
}

/** A presentation that lacks only its signature. Private keys stay with the caller. */
export interface UnsignedPresentation {
  /** The presentation without its proof. */
  text: string;
  /** What `key` has to sign; absent for an SD-JWT that is bound to no key. */
  signingInput?: Uint8Array;
  key: KeyHandle;
  complete(signature: Uint8Array): JsonObject | string;
}

/** A JWT of the holder's, after `prefix`. */
export function unsignedJwt(
  prefix: string,
  header: JsonObject,
  payload: JsonObject,
  key: KeyHandle,
): UnsignedPresentation {
  const signed = [{ alg: key.algorithm, ...header }, payload]
    .map((part) => toBase64Url(JSON.stringify(part)))
    .join('.');
  return {
    text: prefix + signed,
    signingInput: Buffer.from(signed),
    key,
    complete: (signature) => `${prefix}${signed}.${toBase64Url(signature)}`,
  };
}
