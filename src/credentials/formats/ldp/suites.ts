import { fromMultibase } from '../../../base/bytes.ts';
import { asText, isText, ownMember, type JsonObject } from '../../../base/json.ts';
import { parseDetachedJws } from '../../../crypto/jws.ts';
import type { KeyType } from '../../../crypto/public-key.ts';
import { keyTypeOf, type Algorithm, type Signed } from '../../../crypto/signature.ts';
import { asHolderMeant } from '../../holder.ts';

export interface Suite {
  /** `rdfc` signs the graph, `jcs` the JSON, and `sd` each statement of the graph. */
  form: 'rdfc' | 'jcs' | 'sd';
  algorithms: Algorithm[];
  /** Older than Data Integrity. */
  legacy?: true;
}

const legacy = (...algorithms: Algorithm[]): Suite => ({ form: 'rdfc', algorithms, legacy: true });

export const legacySuites: Record<string, Suite> = {
  Ed25519Signature2018: legacy('EdDSA', 'Ed25519'),
  Ed25519Signature2020: legacy('EdDSA'),
  // MOSIP's ID Authentication uses PS256, and Certify RS256.
  RsaSignature2018: legacy('PS256', 'RS256'),
  EcdsaSecp256k1Signature2019: legacy('ES256K'),
  EcdsaKoblitzSignature2016: legacy('ES256K'),
  EcdsaSecp256r1Signature2019: legacy('ES256'),
  JsonWebSignature2020: legacy('EdDSA', 'Ed25519', 'ES256', 'ES384', 'ES256K', 'PS256', 'RS256'),
};

const cryptosuites: Record<string, Suite> = {
  'eddsa-rdfc-2022': { form: 'rdfc', algorithms: ['EdDSA'] },
  'eddsa-jcs-2022': { form: 'jcs', algorithms: ['EdDSA'] },
  'ecdsa-rdfc-2019': { form: 'rdfc', algorithms: ['ES256', 'ES384'] },
  'ecdsa-jcs-2019': { form: 'jcs', algorithms: ['ES256', 'ES384'] },
  'ecdsa-sd-2023': { form: 'sd', algorithms: ['ES256'] },
};

export function suiteOf({ type, cryptosuite }: JsonObject): Suite | undefined {
  return type === 'DataIntegrityProof'
    ? ownMember(cryptosuites, asText(cryptosuite) ?? '')
    : ownMember(legacySuites, asText(type) ?? '');
}

/** A proof's signature over `hash`, as a key of this type would have made it. Undefined if the suite allows no such key. */
export function signedBy(proof: JsonObject, suite: Suite, keyType: KeyType, hash: Uint8Array): Signed | undefined {
  const { jws, proofValue } = proof;
  if (suite.legacy && isText(jws)) {
    const labelled = parseDetachedJws(jws, hash);
    const signed = proof.proofPurpose === 'assertionMethod' ? labelled : asHolderMeant(labelled, keyType);
    return suite.algorithms.includes(signed.algorithm) ? signed : undefined;
  }
  const algorithm = suite.algorithms.find((allowed) => keyTypeOf(allowed) === keyType);
  if (!algorithm || !isText(proofValue)) return undefined;
  return { algorithm, message: hash, signature: fromMultibase(proofValue, "The proof's signature") };
}
