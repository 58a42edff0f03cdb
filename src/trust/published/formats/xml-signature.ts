// The enveloped signature of ETSI TS 119 612 annex B. xml-crypto canonicalises and compares the digests.
import { hash } from 'node:crypto';
import { SignedXml, type HashAlgorithm, type SignatureAlgorithm } from 'xml-crypto';
import { checkCount } from '../../../base/limits.ts';
import { isProblem, Problem } from '../../../base/problem.ts';
import { ecdsaSignatureToDer } from '../../../crypto/der.ts';
import { verifySignature, verifyX509Signature, type Algorithm, type Signed } from '../../../crypto/signature.ts';
import type { Certificate } from '../../../crypto/x509/certificate.ts';
import { alteredList, findSigner } from '../signer.ts';
import { parseXml, pathsIn } from './xml.ts';

const namespace = 'http://www.w3.org/2000/09/xmldsig#';
const { all, texts } = pathsIn(namespace);
const mostReferences = 5;

/** RFC 9231 §2.3. SHA-1 is absent from both tables. */
const more = 'http://www.w3.org/2001/04/xmldsig-more#';
const signatureMethods = new Map(
  ([256, 384, 512] as const).flatMap((bits): [string, Algorithm][] => [
    [`${more}rsa-sha${bits}`, `RS${bits}`],
    [`${more}ecdsa-sha${bits}`, `ES${bits}`],
    [`http://www.w3.org/2007/05/xmldsig-more#sha${bits}-rsa-MGF1`, `PS${bits}`],
  ]),
);
const digestMethods = new Map([
  ['http://www.w3.org/2001/04/xmlenc#sha256', 'sha256'],
  [`${more}sha384`, 'sha384'],
  ['http://www.w3.org/2001/04/xmlenc#sha512', 'sha512'],
]);

/** RFC 9231 §2.3.9. Only the hash is read: with a mask or a salt other than its defaults, the signature fails. */
const pssNamespace = 'http://www.w3.org/2007/05/xmldsig-more#';
function pssAlgorithmOf(signature: Element): Algorithm | undefined {
  const [digest] = all(signature, 'SignedInfo/SignatureMethod')
    .flatMap((method) => pathsIn(pssNamespace).all(method, 'RSAPSSParams'))
    .flatMap((parameters) => all(parameters, 'DigestMethod'));
  const hashName = digest ? digestMethods.get(digest.getAttribute('Algorithm') ?? '') : 'sha256';
  return hashName === undefined ? undefined : signatureMethods.get(`${pssNamespace}${hashName}-rsa-MGF1`);
}

const hashAlgorithm = (uri: string, digest: string) =>
  class implements HashAlgorithm {
    getAlgorithmName = () => uri;
    getHash = (xml: string) => hash(digest, xml, 'base64');
  };

/** Hands the library's last step to `crypto/signature.ts`, which also knows ECDSA. */
const signatureAlgorithm = (uri: string, verify: (signedInfo: string, value: string) => boolean) =>
  class implements SignatureAlgorithm {
    getAlgorithmName = () => uri;
    verifySignature = (signedInfo: string, _key: unknown, value: string) => verify(signedInfo, value);
    getSignature = (): never => {
      throw new Error('Lists are only verified here.');
    };
  };

/** XML names ECDSA's hash and leaves the curve to the key, as X.509 does (RFC 9231 §2.3.6). */
function isSignedBy(signed: Signed, { key }: Certificate): boolean {
  const { algorithm, message, signature } = signed;
  if (!algorithm.startsWith('ES')) return verifySignature(signed, key);
  const scheme = { kty: 'EC' as const, digest: `sha${algorithm.slice(2)}` };
  const isPair = signature.length % 2 === 0 && signature.length > 0 && signature.length <= 132;
  return isPair && verifyX509Signature({ scheme, message, signature: ecdsaSignatureToDer(signature) }, key);
}

const wrapped = () =>
  new Problem('bad-signature', 'The list does not have exactly one signature that covers the whole of it.');

function soleSignature(root: Element): Element {
  const [signature] = all(root, 'Signature');
  if (!signature || root.getElementsByTagNameNS('*', 'Signature').length !== 1) throw wrapped();
  if (all(signature, 'SignedInfo/Reference').length > mostReferences) throw wrapped();
  return signature;
}

function methodOf(signature: Element): [uri: string, algorithm: Algorithm] {
  const named = (path: string) => all(signature, path).map((method) => method.getAttribute('Algorithm') ?? '');
  const [uri = ''] = named('SignedInfo/SignatureMethod');
  const algorithm = uri === `${pssNamespace}rsa-pss` ? pssAlgorithmOf(signature) : signatureMethods.get(uri);
  if (algorithm && named('SignedInfo/Reference/DigestMethod').every((digest) => digestMethods.has(digest))) {
    return [uri, algorithm];
  }
  throw new Problem('unsupported', 'The list is signed with SHA-1, or another algorithm that is not accepted.');
}

/** The document as it was signed, which is all that may be read: the file may hold more. */
export function verifyEnveloped(xml: string, pinned: Certificate[]): { signedXml: string; signer: Certificate } {
  const signature = soleSignature(parseXml(xml));
  const [uri, algorithm] = methodOf(signature);
  const carried = texts(signature, 'KeyInfo/X509Data/X509Certificate').map((text) => Buffer.from(text, 'base64'));
  checkCount('certificates', carried);

  let signer: Certificate | undefined;
  function verify(signedInfo: string, value: string): boolean {
    const signed = { algorithm, message: Buffer.from(signedInfo), signature: Buffer.from(value, 'base64') };
    signer = findSigner(carried, pinned, (certificate) => isSignedBy(signed, certificate));
    return true;
  }
  // The library demands a key, and only passes it on to `verify`.
  const checker = new SignedXml({ publicCert: 'unused', getCertFromKeyInfo: () => null });
  checker.SignatureAlgorithms = { [uri]: signatureAlgorithm(uri, verify) };
  checker.HashAlgorithms = Object.fromEntries([...digestMethods].map(([id, name]) => [id, hashAlgorithm(id, name)]));
  try {
    checker.loadSignature(signature);
    if (!checker.checkSignature(xml)) throw alteredList();
  } catch (error) {
    throw isProblem(error) ? error : alteredList();
  }
  const signedXml = checker.getReferences().find((reference) => reference.uri === '')?.signedReference;
  if (signedXml === undefined || !signer) throw wrapped();
  return { signedXml, signer };
}
