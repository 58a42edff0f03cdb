import { asList, isObject, type JsonObject } from '../../../base/json.ts';
import { checkCount } from '../../../base/limits.ts';
import type { PublicKey } from '../../../crypto/public-key.ts';
import { keyTypeOf, verifySignature } from '../../../crypto/signature.ts';
import { idOf } from '../../w3c/data-model.ts';
import type { Digest } from './canonical.ts';
import type { ContextSet } from './contexts.ts';
import { verifyDerivedProof } from './ecdsa-sd.ts';
import { coveredBy, type Covered, type Secured } from './proof-hash.ts';
import { signedBy } from './suites.ts';

export function proofsOf({ proof }: JsonObject): JsonObject[] {
  const proofs = asList(proof).filter(isObject);
  checkCount('proofs', proofs);
  return proofs;
}

export const keyIdOf = (proof: JsonObject) => idOf(proof.verificationMethod ?? proof.creator);

/** What the proof covers, and a digest of it; undefined unless one of the keys made the proof. */
export async function verifyProof(
  secured: Secured,
  keys: PublicKey[],
  contexts: ContextSet,
): Promise<(Covered & { digest: Buffer }) | undefined> {
  const { proof, suite } = secured;
  const fitting = keys.filter(({ type }) => suite.algorithms.some((algorithm) => keyTypeOf(algorithm) === type));
  if (fitting.length === 0) return undefined;
  const covered = await coveredBy(secured, contexts);
  if (suite.form === 'sd') {
    const digest = verifyDerivedProof(proof, covered, fitting);
    return digest && { ...(await covered.read()), digest };
  }
  for (const documentHash of [covered.documentHash, covered.standardHash]) {
    if (!documentHash) continue;
    const hashes: Partial<Record<Digest, [Buffer, Buffer]>> = {};
    for (const key of fitting) {
      const digest = key.type === 'P-384' && !suite.legacy ? 'sha384' : 'sha256';
      const both = (hashes[digest] ??= [covered.optionsHash(digest), documentHash(digest)]);
      const signed = signedBy(proof, suite, key.type, Buffer.concat(both));
      if (signed && verifySignature(signed, key)) return { ...(await covered.read()), digest: both[1] };
    }
  }
  return undefined;
}
