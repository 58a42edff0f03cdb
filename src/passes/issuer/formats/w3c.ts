// The W3C data model 1.1, secured as JSON-LD with Ed25519Signature2020 (the commonest suite in MOSIP) or as a JWT.
import { toDidJwk } from '../../../crypto/did.ts';
import type { JsonObject } from '../../../base/json.ts';
import { signJwt } from '../../../crypto/jws.ts';
import type { PublicKey } from '../../../crypto/public-key.ts';
import type { Issuer } from '../issuer.ts';
import type { Pass } from '../../pass.ts';
import { didKeyMethod } from '../../../crypto/signing-key.ts';
import { contextUrls, prepareProof } from '../../../credentials/formats/ldp/sign.ts';
import { epochSeconds } from '../../../base/epoch.ts';
import { bitstringEntry } from '../status-lists.ts';
import { jsonClaims } from './claims.ts';

// Only published contexts, so that no verifier needs a file from the station. `undefinedTerms` signs every other name.
const passContexts = [contextUrls.credentials1, contextUrls.status, contextUrls.undefinedTerms];
export const linkedDataContexts = [...passContexts, contextUrls.Ed25519Signature2020];

const credentialOf = (issuer: Issuer, pass: Pass, holder: PublicKey | undefined) => ({
  '@context': passContexts,
  id: `urn:uuid:${pass.id}`,
  type: ['VerifiableCredential', pass.type.id],
  issuer: issuer.id,
  // Data model 1.1 §4.6: this is when the credential becomes valid.
  issuanceDate: pass.validFrom ?? pass.issuedAt,
  expirationDate: pass.expiresAt,
  credentialStatus: bitstringEntry(issuer, pass.statusIndex),
  credentialSubject: { ...(holder && { id: toDidJwk(holder) }), ...jsonClaims(pass) },
});

export async function signLinkedData(issuer: Issuer, pass: Pass, holder?: PublicKey): Promise<JsonObject> {
  const key = issuer.keys.EdDSA;
  const credential = credentialOf(issuer, pass, holder);
  const claim169 = Object.fromEntries(pass.codes.map(({ label, text }) => [label, text]));
  const proof = await prepareProof(
    { ...credential, '@context': linkedDataContexts, credentialSubject: { ...credential.credentialSubject, claim169 } },
    {
      type: 'Ed25519Signature2020',
      created: pass.issuedAt,
      proofPurpose: 'assertionMethod',
      verificationMethod: didKeyMethod(key.publicKey),
    },
    key.algorithm,
  );
  return proof.attach(key.sign(proof.message));
}

export function signJwtVc(issuer: Issuer, pass: Pass, holder?: PublicKey): string {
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
