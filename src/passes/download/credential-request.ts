// OpenID4VCI 1.0 §8.2 and appendix F.1, and the forms of draft 13, which Inji speaks.
import { keyFromDid, readableKeyIn } from '../../crypto/did.ts';
import { asList, asText, isObject, type JsonObject } from '../../base/json.ts';
import { parseJwt } from '../../crypto/jws.ts';
import { messageOf } from '../../base/problem.ts';
import { keyFromJwk } from '../../crypto/public-key.ts';
import { verifySignature } from '../../crypto/signature.ts';
import { credentialFormats, type CredentialFormat } from '../issuer/credential.ts';
import type { Holder } from '../issuer/holder.ts';
import { configurationId, formatNames, proofAlgorithms } from './metadata.ts';
import { Refusal } from '../../protocols/openid4vci/refusal.ts';

export function requestedFormat(request: JsonObject, typeId: string): CredentialFormat {
  const { credential_configuration_id: id, format: name } = request;
  const format = credentialFormats.find((format) =>
    id === undefined ? name === formatNames[format] : id === configurationId(typeId, format),
  );
  if (format) return format;
  throw new Refusal(
    'unknown_credential_configuration',
    `This code is for a ${typeId}, in a format that the metadata lists.`,
  );
}

function proofToken({ proof, proofs }: JsonObject): string {
  const [token, another] = isObject(proofs) ? asList(proofs.jwt) : [isObject(proof) ? proof.jwt : undefined];
  if (typeof token !== 'string' || another !== undefined) throw new Error('The request needs exactly one proof JWT.');
  return token;
}

/** What may be signed into a pass. Inji pads its `did:jwk`, and an RSA key makes a long one. */
const didUrl = /^did:(key|jwk):[\w=-]{1,4096}(#[\w.~=-]{1,2048})?$/;

function holderOf(header: JsonObject): Holder {
  const kid = asText(header.kid) ?? '';
  const key = header.jwk === undefined ? keyFromDid(kid) : keyFromJwk(header.jwk);
  if (!key) throw new Error('The proof must carry its key as a jwk, a did:jwk or a did:key.');
  // Beside a `jwk`, a `kid` is unproven: it is kept only if it holds the same key.
  return didUrl.test(kid) && readableKeyIn(kid)?.thumbprint === key.thumbprint ? { ...key, kid } : key;
}

/** The key that signed the proof. The caller still has to spend the nonce, which is all that shows it to be fresh. */
export function verifyProof(request: JsonObject, audience: string, format: CredentialFormat) {
  try {
    const { header, payload, signed } = parseJwt(proofToken(request));
    if (header.typ !== 'openid4vci-proof+jwt') throw new Error("The proof's typ must be openid4vci-proof+jwt.");
    const algorithms = proofAlgorithms(format);
    if (!signed || !algorithms.includes(signed.algorithm)) {
      throw new Error(`The proof must be signed with one of ${algorithms.join(', ')}.`);
    }
    const holder = holderOf(header);
    if (!verifySignature(signed, holder)) throw new Error("The proof's signature is wrong.");
    if (!asList(payload.aud).includes(audience)) throw new Error('The proof is made for another issuer.');
    if (typeof payload.iat !== 'number') throw new Error('The proof has no iat.');
    return { holder, nonce: asText(payload.nonce) };
  } catch (error) {
    throw new Refusal('invalid_proof', messageOf(error));
  }
}
