// Other people's libraries judge what the issuer signs. None of Lintel's verification runs here.
import { hash, randomBytes, verify, X509Certificate } from 'node:crypto';
import { inflateSync } from 'node:zlib';
import { contexts as credentialContexts } from '@digitalbazaar/credentials-context';
import { Ed25519Signature2020 } from '@digitalbazaar/ed25519-signature-2020';
import { verifyCredential } from '@digitalbazaar/vc';
import { contexts as statusContexts } from '@digitalbazaar/vc-bitstring-status-list-context';
import pixelpass from '@mosip/pixelpass';
import * as cborg from 'cborg';
import ed25519Context from 'ed25519-signature-2020-context';
import { importJWK, jwtVerify } from 'jose';
import QRCode from 'qrcode';
import { describe, expect, test } from 'vitest';
import { decodeBase45 } from '../../src/base/base45.ts';
import { defaultPassType } from '../../src/passes/pass-type.ts';
import { generateSigningKey } from '../../src/crypto/signing-key.ts';
import { signPresentation } from '../../src/credentials/presentations/present.ts';
import { testIssuer } from '../support/passes.ts';

const venue = testIssuer();
const { issuer } = venue;
const pass = await venue.pass({ withFace: true });
const holder = generateSigningKey('ES256');
const challenge = { nonce: 'n-0S6', audience: 'https://door.example', now: new Date() };

const transcript = (byte) => cborg.encode([null, null, ['OpenID4VPHandover', new Uint8Array(32).fill(byte)]]);
const mdoc = await venue.credential(pass, 'mso_mdoc', holder.publicKey);
const shownMdoc = await signPresentation(
  { format: 'mso_mdoc', credential: mdoc, key: holder, claims: ['fullName'] },
  { ...challenge, mdocTranscript: transcript(1) },
);

// Both load @owf/cose (the second through its status lists), which claims tags 0, 17, 18, 24 and 1004 in cbor-x's
// process-wide table. From then on Lintel's decoder gets that library's classes, so all its decoding is done above.
const { CoseKey, Holder, Verifier } = await import('@owf/mdoc');
const { SDJwtVcInstance } = await import('@sd-jwt/sd-jwt-vc');

const verifies = (jwk, message, signature) =>
  verify(
    jwk.kty === 'OKP' ? null : 'sha256',
    message,
    { key: jwk, format: 'jwk', dsaEncoding: 'ieee-p1363' },
    signature,
  );

describe('@digitalbazaar/vc', () => {
  const published = new Map([...credentialContexts, ...statusContexts, ...ed25519Context.contexts]);
  const publicKeyMultibase = issuer.id.slice('did:key:'.length);
  const method = {
    id: `${issuer.id}#${publicKeyMultibase}`,
    type: 'Ed25519VerificationKey2020',
    controller: issuer.id,
  };
  published.set(method.id, { '@context': ed25519Context.CONTEXT_URL, ...method, publicKeyMultibase });
  published.set(issuer.id, { '@context': 'https://www.w3.org/ns/did/v1', id: issuer.id, assertionMethod: [method.id] });
  const check = (credential) =>
    verifyCredential({
      credential,
      suite: new Ed25519Signature2020(),
      documentLoader: async (url) => ({ documentUrl: url, document: published.get(url) }),
      checkStatus: async () => ({ verified: true }),
    });

  test('accepts the JSON-LD credential with published contexts alone', async () => {
    const credential = await venue.credential(pass, 'ldp_vc', holder.publicKey);
    expect(await check(credential)).toMatchObject({ verified: true });
    expect(credential.credentialSubject.claim169).toEqual({ identity: pass.codes[0].text, age: pass.codes[1].text });
  });

  test('finds the embedded codes covered by the signature', async () => {
    const credential = await venue.credential(pass, 'ldp_vc');
    credential.credentialSubject.claim169.age = pass.codes[0].text;
    expect((await check(credential)).verified).toBe(false);
  });
});

test('@sd-jwt/sd-jwt-vc accepts the SD-JWT with its status list, and its presentation', async () => {
  const instance = (trusted) =>
    new SDJwtVcInstance({
      hasher: (data) => hash('sha256', typeof data === 'string' ? data : Buffer.from(data), 'buffer'),
      verifier: (data, signature) =>
        verifies(issuer.keys.EdDSA.publicKey.jwk, Buffer.from(data), Buffer.from(signature, 'base64url')),
      kbVerifier: (data, signature, { cnf }) =>
        verifies(cnf.jwk, Buffer.from(data), Buffer.from(signature, 'base64url')),
      statusListFetcher: async (uri) => trusted.statusLists.find(({ url }) => url === uri).content,
    });
  const credential = await venue.credential(pass, 'sd-jwt', holder.publicKey);
  const { payload } = await instance(venue.trusted()).verify(credential);
  expect(payload).toMatchObject({ vct: 'VenuePass', fullName: 'Amara Okafor', idNumber: 'S-1042' });
  await expect(instance(venue.trusted(pass)).verify(credential)).rejects.toThrow(/status/i);

  const shown = await signPresentation(
    { format: 'sd-jwt', credential, key: holder, claims: ['dateOfBirth'] },
    challenge,
  );
  const result = await instance(venue.trusted()).verify(shown, {
    keyBindingNonce: challenge.nonce,
    expectedKeyBindingAudience: challenge.audience,
  });
  expect(result.payload.dateOfBirth).toBe('1990-05-15');
  expect(result.payload).not.toHaveProperty('fullName');
});

test('jose accepts the JWT VC', async () => {
  const key = await importJWK(issuer.keys.EdDSA.publicKey.jwk, 'EdDSA');
  const { payload } = await jwtVerify(await venue.credential(pass, 'jwt_vc'), key, { issuer: issuer.id });
  expect(payload.vc.credentialSubject.fullName).toBe('Amara Okafor');
});

describe('@owf/mdoc', () => {
  const context = {
    crypto: { random: randomBytes, digest: ({ bytes }) => hash('sha256', bytes, 'buffer') },
    cose: { sign1: { verify: ({ toBeVerified, signature, key }) => verifies(key.jwk, toBeVerified, signature) } },
    x509: {
      getSubjectNameField: ({ certificate, field }) => [
        new X509Certificate(certificate).toLegacyObject().subject[field],
      ],
      getPublicKey: async ({ certificate }) =>
        CoseKey.fromJwk({ ...new X509Certificate(certificate).publicKey.export({ format: 'jwk' }), alg: 'ES256' }),
      verifyCertificateChain({ trustedCertificates: [anchor], x5chain: [leaf] }) {
        const [root, signer] = [new X509Certificate(anchor), new X509Certificate(leaf)];
        if (!root.ca || !signer.checkIssued(root) || !signer.verify(root.publicKey)) throw new Error('Bad chain');
        return { chain: [leaf, anchor] };
      },
      getCertificateData({ certificate }) {
        const { issuer, subject, validFromDate, validToDate } = new X509Certificate(certificate);
        return { issuerName: issuer, subjectName: subject, notBefore: validFromDate, notAfter: validToDate };
      },
    },
  };
  const trust = { trustedCertificates: [{ issuance: [issuer.rootCertificate] }], disableStatusValidation: true };

  test('accepts the mdoc under its root, and under no other', async () => {
    const issuerSigned = await venue.credential(pass, 'mso_mdoc', holder.publicKey);
    await expect(Holder.verifyIssuerSigned({ issuerSigned, ...trust }, context)).resolves.toBeDefined();
    const trustedCertificates = [{ issuance: [testIssuer().issuer.rootCertificate] }];
    await expect(Holder.verifyIssuerSigned({ issuerSigned, ...trust, trustedCertificates }, context)).rejects.toThrow();
  });

  test("accepts the wallet's device response for its own session only", async () => {
    const deviceResponse = new Uint8Array(Buffer.from(shownMdoc, 'base64url'));
    const check = (sessionTranscript) =>
      Verifier.verifyDeviceResponse({ deviceResponse, sessionTranscript, ...trust }, context);
    await expect(check(transcript(1))).resolves.toBeDefined();
    await expect(check(transcript(2))).rejects.toThrow();
    expect(Buffer.from(deviceResponse).includes('1990-05-15')).toBe(false);
  });
});

describe.each(['EdDSA', 'ES256'])('cborg with node:crypto, %s', (algorithm) => {
  const inner = (decode) => decode();
  const decode = (bytes) =>
    cborg.decode(bytes, { useMaps: true, rejectDuplicateMapKeys: true, tags: { 18: inner, 61: inner } });

  test.each(['spec', 'inji'])('accepts the CWT in the %s dialect, within QR version 23', async (dialect) => {
    const type = { ...defaultPassType, algorithm, dialect };
    const { codes } = await venue.pass({ withFace: true, type });
    const { text } = codes[0];
    expect(QRCode.create(text, { errorCorrectionLevel: 'L' }).version).toBeLessThanOrEqual(23);

    // Inji Verify gets a CWT's hex from PixelPass.
    const cwt = dialect === 'inji' ? Buffer.from(pixelpass.decode(text), 'hex') : inflateSync(decodeBase45(text));
    expect(cwt.toString('hex', 0, 3)).toBe('d83dd2');
    const [header, , payload, signature] = decode(cwt);
    const message = cborg.encode(['Signature1', header, new Uint8Array(), payload]);
    const { jwk } = issuer.keys[algorithm].publicKey;
    expect(verifies(jwk, message, signature)).toBe(true);
    expect(decode(header).get(1)).toBe(algorithm === 'EdDSA' ? -8 : -7);

    const claim = decode(payload).get(169);
    const identity = dialect === 'inji' ? decode(claim) : claim;
    expect([...identity.keys()]).toEqual([1, 4, 8, 9, 62]);
    expect([...identity.values()].slice(0, 4)).toEqual(['S-1042', 'Amara Okafor', '19900515', 2]);
  });
});
