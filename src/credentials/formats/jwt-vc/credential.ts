// JWT credentials and presentations: the `vc` and `vp` claims of data model 1.1, and the bare payloads of 2.0.
import { sha256 } from '../../../base/bytes.ts';
import { keyFromDid, withoutFragment } from '../../../crypto/did.ts';
import { asList, asText, isObject, isText, type JsonObject } from '../../../base/json.ts';
import type { UnverifiedJwt } from '../../../crypto/jws.ts';
import { excerpt, malformed } from '../../../base/problem.ts';
import { keyFromJwk, type PublicKey } from '../../../crypto/public-key.ts';
import { isAlgorithm } from '../../../crypto/signature.ts';
import { certificatesOfX5c } from '../../../crypto/x509/chain.ts';
import { badHolderProof, checkProofDates, checkRequest, presenterKey, verifyHolderSignature } from '../../holder.ts';
import { notACredential, refusal } from '../../refusal.ts';
import { tokenStatusEntries } from '../../status/entry.ts';
import { signedOnce, type Content, type Presenter, type PresenterCheck, type Unverified } from '../../unverified.ts';
import { contentOf, hintsOf, idOf } from '../../w3c/data-model.ts';

const isPublicKeyAlgorithm = (alg: unknown): alg is string =>
  isText(alg) && /^(RS|PS|ES|Ed|ML)/.test(alg) && !isAlgorithm(alg);

const refuseAlgorithm = (alg: string) => () => {
  throw refusal('unsupported', `This credential is signed in a way that is not supported: ${excerpt(alg, 20)}.`);
};

/** Who a JWT says signed it, and the check of that. `read` runs only once the signature holds. */
export function signedJwt({ header, payload, signed }: UnverifiedJwt, read: (digest: Buffer) => Content) {
  return {
    issuer: asText(payload.iss),
    keyIds: asList(header.kid).filter(isText).slice(0, 1),
    certificates: certificatesOfX5c(header.x5c),
    ...signedOnce(signed, () => read(sha256(signed?.message ?? ''))),
    ...(!signed && isPublicKeyAlgorithm(header.alg) && { requireSignature: refuseAlgorithm(header.alg) }),
  };
}

/** RFC 7800, the DID in `kid` that Certify and Inji use, and the bare JWK of older swiyu issuers. */
export function confirmationKey({ cnf }: JsonObject): (() => PublicKey) | undefined {
  if (cnf === undefined || cnf === null) return undefined;
  return () => {
    const { jwk, kty, kid }: JsonObject = isObject(cnf) ? cnf : {};
    const key = jwk || kty ? keyFromJwk(jwk ?? cnf) : keyFromDid(asText(kid) ?? '');
    if (!key)
      throw refusal('unsupported', "The credential names its holder's key in a way that cannot be read offline.");
    return key;
  };
}

export function readJwtCredential(jwt: UnverifiedJwt, source: string): Unverified {
  const { payload } = jwt;
  const credential = isObject(payload.vc) ? payload.vc : payload;
  if (credential.credentialSubject === undefined) throw notACredential('it is a token of another kind');
  const inner = idOf(credential.issuer);
  const issuer = asText(payload.iss) ?? inner;
  const status = () => [...hintsOf(credential).status, ...tokenStatusEntries(payload.status)];

  function read(digest: Buffer): Content {
    if (issuer === undefined || (inner ?? issuer) !== issuer)
      throw malformed('This credential does not name one issuer.');
    const content = contentOf(credential, digest, payload);
    return { ...content, document: payload, status: status(), subject: confirmationKey(payload) ?? content.subject };
  }
  const hints = () => ({ ...hintsOf(credential), status: status() });
  return { format: 'jwt_vc', source, ...signedJwt(jwt, read), issuer, hints };
}

export function checkJwtPresenter({ header, payload, signed }: UnverifiedJwt, check: PresenterCheck): Presenter {
  const [kid = '', issuer = ''] = [asText(header.kid), asText(payload.iss)];
  const keyId = kid.startsWith('did:') ? kid : kid.startsWith('#') ? issuer + kid : issuer;
  const named = presenterKey(keyId, check.keyring);
  const key = named ?? (header.jwk ? keyFromJwk(header.jwk) : undefined);
  if (!key && !check.binding) return 'unchecked';
  if (!key) throw badHolderProof('its key cannot be found offline');
  if (!verifyHolderSignature(signed, key)) throw badHolderProof('its signature does not match');
  checkProofDates(payload, check.now);
  // A key from the header speaks for no DID.
  return checkRequest(check.binding, payload.nonce, payload.aud)
    ? { key, did: named && withoutFragment(keyId) }
    : 'unchecked';
}
