// Who the station says it is, and how it proves that.
import type { JsonObject } from '../../base/json.ts';
import type { Signer } from '../../crypto/jws.ts';
import { toMultikey, type PublicKey } from '../../crypto/public-key.ts';
import type { Dialect } from './style.ts';

export interface RequestSigner extends Signer {
  /** `kid` or `x5c`. */
  header: JsonObject;
}

export type Client =
  | { scheme: 'redirect_uri'; signer?: undefined }
  | { scheme: 'pre-registered' | 'did' | 'x509_san_dns' | 'x509_hash'; id: string; signer: RequestSigner };

export interface ClientParameters extends JsonObject {
  client_id: string;
}

export function clientParameters(client: Client, dialect: Dialect, responseUri: string): ClientParameters {
  const { scheme } = client;
  const id = scheme === 'redirect_uri' ? responseUri : client.id;
  if (dialect === 'draft-21') return { client_id: id, client_id_scheme: scheme };
  if (scheme === 'pre-registered') return { client_id: id };
  if (scheme === 'did') return { client_id: dialect === '1.0' ? `decentralized_identifier:${id}` : id };
  return { client_id: `${scheme}:${id}` };
}

export const didWebKeyId = (did: string) => `${did}#key-0`;

/** In the shape that Inji Verify publishes, which Inji's wallet is known to resolve. */
export function didWebDocument(did: string, key: PublicKey) {
  const id = didWebKeyId(did);
  return {
    '@context': ['https://www.w3.org/ns/did/v1', 'https://w3id.org/security/suites/ed25519-2020/v1'],
    id: did,
    verificationMethod: [
      { id, type: 'Ed25519VerificationKey2020', controller: did, publicKeyMultibase: toMultikey(key) },
    ],
    authentication: [id],
    assertionMethod: [id],
  };
}
