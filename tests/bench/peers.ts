// The other libraries, in a thread of their own: two of them change how cbor-x decodes for everyone beside them.
// Each gets what a careful integrator would give it: imported issuer keys, cached contexts and parsed certificates.
import { hash, randomBytes, verify, X509Certificate, createPublicKey } from 'node:crypto';
import { workerData } from 'node:worker_threads';
import { inflateSync } from 'node:zlib';
import { Ed25519Signature2020 } from '@digitalbazaar/ed25519-signature-2020';
import { Ed25519VerificationKey2020 } from '@digitalbazaar/ed25519-verification-key-2020';
import { verifyCredential } from '@digitalbazaar/vc';
import { CoseKey, Verifier } from '@owf/mdoc';
import { base58 } from '@scure/base';
import { SDJwtVcInstance } from '@sd-jwt/sd-jwt-vc';
import { decode, encode } from 'cborg';
import { decodeBase45 } from '../../src/base/base45.ts';
import { bundledContexts } from '../../src/credentials/formats/ldp/bundled.ts';
import { issuerId } from '../support/issuers/keys.ts';
import { takeTurns } from './turns.ts';

const { ed25519, p256, signer, root, request, transcript, contexts } = workerData;
const es256 = (key, data, signature) =>
  verify('sha256', Buffer.from(data), { key, dsaEncoding: 'ieee-p1363' }, signature);
const imported = (jwk) => createPublicKey({ key: jwk, format: 'jwk' });

const publicKeyMultibase = `z${base58.encode(Buffer.concat([Buffer.of(0xed, 1), Buffer.from(ed25519.x, 'base64url')]))}`;
const key = await Ed25519VerificationKey2020.from({ id: `${issuerId}#key`, controller: issuerId, publicKeyMultibase });
const suite = new Ed25519Signature2020({ key });
const controller = { '@context': 'https://www.w3.org/ns/did/v1', id: issuerId, assertionMethod: [key.id] };
const documents = new Map([
  ...bundledContexts,
  ...contexts.map(({ url, document }) => [url, document]),
  [issuerId, controller],
]);
const documentLoader = async (url) => ({ documentUrl: url, document: documents.get(url), tag: 'static' });

/** No peer is made to read a status list. */
const checkStatus = async () => ({ verified: true });

const issuerKey = imported(p256);
const sdJwt = new SDJwtVcInstance({
  hasher: (data) => hash('sha256', typeof data === 'string' ? data : Buffer.from(data), 'buffer'),
  verifier: (data, signature) => es256(issuerKey, data, Buffer.from(signature, 'base64url')),
  kbVerifier: (data, signature, { cnf }) => es256(imported(cnf.jwk), data, Buffer.from(signature, 'base64url')),
});

const leaf = new X509Certificate(signer);
const leafKey = CoseKey.fromJwk({ ...leaf.publicKey.export({ format: 'jwk' }), alg: 'ES256' });
const { subject } = leaf.toLegacyObject();
const leafData = {
  issuerName: leaf.issuer,
  subjectName: leaf.subject,
  notBefore: leaf.validFromDate,
  notAfter: leaf.validToDate,
};
const leafPublicKey = leaf.publicKey;
const mdocContext = {
  crypto: { random: randomBytes, digest: ({ bytes }) => hash('sha256', bytes, 'buffer') },
  cose: {
    sign1: {
      verify: ({ toBeVerified, signature, key }) =>
        es256(key === leafKey ? leafPublicKey : imported(key.jwk), toBeVerified, signature),
    },
  },
  x509: {
    getSubjectNameField: ({ field }) => [subject[field]],
    getPublicKey: async () => leafKey,
    verifyCertificateChain: ({ trustedCertificates: [anchor], x5chain: [first] }) => ({ chain: [first, anchor] }),
    getCertificateData: () => leafData,
  },
};

const codeKey = imported(ed25519);
const cose = { useMaps: true, tags: { 18: (inner) => inner(), 61: (inner) => inner() } };

const peers = {
  async ldp_vc(text) {
    const { verified, error } = await verifyCredential({
      credential: JSON.parse(text),
      suite,
      documentLoader,
      checkStatus,
    });
    if (!verified) throw error;
  },
  'sd-jwt': (text) =>
    sdJwt.verify(text, { keyBindingNonce: request.nonce, expectedKeyBindingAudience: request.audience }),
  mso_mdoc: (text) =>
    Verifier.verifyDeviceResponse(
      {
        deviceResponse: new Uint8Array(Buffer.from(text, 'base64url')),
        sessionTranscript: transcript,
        trustedCertificates: [{ issuance: [root] }],
        disableStatusValidation: true,
      },
      mdocContext,
    ),
  // No library verifies these codes. This is a bare decode: no dates, issuer, limits or policy.
  claim169(text) {
    const [header, , payload, signature] = decode(inflateSync(decodeBase45(text)), cose);
    if (!verify(null, encode(['Signature1', header, new Uint8Array(), payload]), codeKey, signature))
      throw new Error(text);
    return decode(payload, cose);
  },
};

takeTurns(({ format, texts }) => ({ peer: texts.map((text) => () => peers[format](text)) }));
