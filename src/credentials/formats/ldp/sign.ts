import type { PinnedContext } from '../../trust-material.ts';
import { toBase64Url, toMultibase } from '../../../base/bytes.ts';
import type { JsonObject } from '../../../base/json.ts';
import type { Algorithm } from '../../../crypto/signature.ts';

export const contextUrls = {
  credentials1: 'https://www.w3.org/2018/credentials/v1',
  credentials2: 'https://www.w3.org/ns/credentials/v2',
  status: 'https://www.w3.org/ns/credentials/status/v1',
  undefinedTerms: 'https://www.w3.org/ns/credentials/undefined-terms/v2',
  Ed25519Signature2020: 'https://w3id.org/security/suites/ed25519-2020/v1',
  JsonWebSignature2020: 'https://w3id.org/security/suites/jws-2020/v1',
};

export type Suite = 'Ed25519Signature2018' | 'Ed25519Signature2020' | 'JsonWebSignature2020';

/** What a key has to sign, and how its signature completes the document. */
export interface PreparedProof {
  message: Uint8Array;
  attach(signature: Uint8Array): JsonObject;
}

export async function prepareProof(
  document: JsonObject,
  proof: JsonObject & { type: Suite },
  algorithm: Algorithm,
  contexts: PinnedContext[] = [],
): Promise<PreparedProof> {
  // The JSON-LD processor is large, and a station that only checks passes never signs with it.
  const { proofHash } = await import('./proof-hash.ts');
  const hash = await proofHash(document, proof, contexts);
  const withProof = (value: JsonObject) => ({ ...document, proof: { ...proof, ...value } });
  if (proof.type === 'Ed25519Signature2020') {
    return { message: hash, attach: (signature) => withProof({ proofValue: toMultibase(signature) }) };
  }
  const header = toBase64Url(JSON.stringify({ alg: algorithm, crit: ['b64'], b64: false }));
  return {
    message: Buffer.concat([Buffer.from(`${header}.`), hash]),
    attach: (signature) => withProof({ jws: `${header}..${toBase64Url(signature)}` }),
  };
}
