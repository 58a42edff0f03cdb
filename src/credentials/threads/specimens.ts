import { deflateSync } from 'node:zlib';
import type { Binding, Presented } from '../findings.ts';
import { trustedIssuer } from '../trust-material.ts';
import { encodeBase45 } from '../../base/base45.ts';
import { encodeCbor, Tag } from '../../base/cbor.ts';
import { coseTag } from '../../crypto/cose.ts';
import { toDidJwk } from '../../crypto/did.ts';
import { signJwt } from '../../crypto/jws.ts';
import { cborMap, signCose } from '../../crypto/cose-sign.ts';
import { didJwkMethod, generateSigningKey } from '../../crypto/signing-key.ts';
import { contextUrls, prepareProof } from '../formats/ldp/sign.ts';
import { signPresentation } from '../presentations/present.ts';

/** One empty credential of each common kind, under keys that are thrown away. */
export async function makeSpecimens() {
  const key = generateSigningKey('EdDSA');
  const deviceKey = generateSigningKey('ES256');
  const id = toDidJwk(key.publicKey);
  const challenge = { nonce: 'specimen', audience: 'specimen', now: new Date() };

  const { credentials1, status, undefinedTerms, Ed25519Signature2020 } = contextUrls;
  const proof = await prepareProof(
    {
      '@context': [credentials1, status, undefinedTerms, Ed25519Signature2020],
      type: ['VerifiableCredential'],
      issuer: id,
      issuanceDate: challenge.now.toISOString(),
      credentialSubject: { id, fullName: '' },
    },
    { type: 'Ed25519Signature2020', proofPurpose: 'assertionMethod', verificationMethod: didJwkMethod(key.publicKey) },
    key.algorithm,
  );
  const linked = proof.attach(key.sign(proof.message));
  const sdJwt = `${signJwt({}, { iss: id, vct: 'Specimen', cnf: { jwk: deviceKey.publicKey.jwk } }, key)}~`;
  const tokens = [
    await signPresentation({ format: 'ldp_vc', credential: linked, key }, challenge),
    await signPresentation({ format: 'sd-jwt', credential: sdJwt, key: deviceKey }, challenge),
  ];
  const cwt = signCose(encodeCbor(cborMap([1, id], [169, cborMap([4, ''])])), key, {});
  const code = encodeBase45(deflateSync(encodeCbor(new Tag(cwt, coseTag.sign1))));

  const attempts: { presented: Presented; binding?: Binding }[] = [
    { presented: { kind: 'tokens', tokens }, binding: challenge },
    { presented: { kind: 'code', bytes: Buffer.from(code) } },
  ];
  return { issuer: trustedIssuer({ id, keys: [{ jwk: key.publicKey.jwk }] }), attempts };
}
