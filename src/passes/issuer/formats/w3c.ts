// The W3C data model 1.1, secured as JSON-LD or as a JWT.
import { asList, type JsonObject } from '../../../base/json.ts';
import { signJwt } from '../../../crypto/jws.ts';
import { holderDid, type Holder } from '../holder.ts';
import type { Issuer } from '../issuer.ts';
import { addProof } from '../linked-data-proof.ts';
import type { Pass } from '../../pass.ts';
import { didKeyMethod } from '../../../crypto/signing-key.ts';
import { contextUrls } from '../../../credentials/formats/ldp/sign.ts';
import { epochSeconds } from '../../../base/epoch.ts';
import { bitstringEntry } from '../status-lists.ts';
import { jsonClaims } from './claims.ts';

// Only published contexts, so that no verifier needs a file from the station. `undefinedTerms` signs every other name.
const passContexts = [contextUrls.credentials1, contextUrls.status, contextUrls.undefinedTerms];
export const linkedDataContexts = [...passContexts, contextUrls.Ed25519Signature2020];

const credentialOf = (issuer: Issuer, pass: Pass, holder: Holder | undefined) => ({
  '@context': passContexts,
  id: `urn:uuid:${pass.id}`,
  type: ['VerifiableCredential', pass.type.id],
  issuer: issuer.id,
  // Data model 1.1 §4.6: this is when the credential becomes valid.
  issuanceDate: pass.validFrom ?? pass.issuedAt,
  expirationDate: pass.expiresAt,
  credentialStatus: bitstringEntry(issuer, pass.statusIndex),
  credentialSubject: { ...(holder && { id: holderDid(holder) }), ...jsonClaims(pass) },
});

/**
 * Credo reads every `did:key` as a key of the 2018 suite, and so cannot check the issuer's proof of 2020. It presents
 * JSON-LD only under an Ed25519 `did:key`. Inji, which takes no proof set, never names its key that way.
 */
const needsOlderSuite = (holder?: Holder) => holder?.type === 'Ed25519' && holder.kid?.startsWith('did:key:');

export async function signLinkedData(issuer: Issuer, pass: Pass, holder?: Holder): Promise<JsonObject> {
  const credential = credentialOf(issuer, pass, holder);
  const claim169 = Object.fromEntries(pass.codes.map(({ label, text }) => [label, text]));
  const credentialSubject = { ...credential.credentialSubject, claim169 };
  const document = { ...credential, '@context': linkedDataContexts, credentialSubject };
  const signed = await addProof(issuer, document, pass.issuedAt);
  if (!needsOlderSuite(holder)) return signed;
  const older = await addProof(issuer, document, pass.issuedAt, 'Ed25519Signature2018');
  return { ...document, proof: [signed, older].flatMap(({ proof }) => asList(proof)) };
}

export function signJwtVc(issuer: Issuer, pass: Pass, holder?: Holder): string {
  const key = issuer.keys.EdDSA;
  const vc = credentialOf(issuer, pass, holder);
  const payload = {
    iss: issuer.id,
    sub: vc.credentialSubject.id,
    jti: vc.id,
    nbf: epochSeconds(new Date(vc.issuanceDate)),
    exp: epochSeconds(new Date(pass.expiresAt)),
    vc,
  };
  return signJwt({ typ: 'JWT', kid: didKeyMethod(key.publicKey) }, payload, key);
}
