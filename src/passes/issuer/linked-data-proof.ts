import type { JsonObject } from '../../base/json.ts';
import { prepareProof, type Suite } from '../../credentials/formats/ldp/sign.ts';
import { didKeyMethod } from '../../crypto/signing-key.ts';
import type { Issuer } from './issuer.ts';

/** By default in the commonest suite in MOSIP. The document must list the suite's context. */
export async function addProof(
  issuer: Issuer,
  document: JsonObject,
  created: string,
  type: Suite = 'Ed25519Signature2020',
): Promise<JsonObject> {
  const key = issuer.keys.EdDSA;
  const options = { type, created, proofPurpose: 'assertionMethod', verificationMethod: didKeyMethod(key.publicKey) };
  const proof = await prepareProof(document, options, key.algorithm);
  return proof.attach(key.sign(proof.message));
}
