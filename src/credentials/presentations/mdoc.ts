// ISO 18013-5 §8.3.2.1.2.2 and §9.1.3: a DeviceResponse with a device signature.
import { fromBase64Url, toBase64Url } from '../../base/bytes.ts';
import { decodeCbor, encodeCbor, expectArray, expectBytes, expectMap, untag } from '../../base/cbor.ts';
import { coseTag, parseCose, sign1Message } from '../../crypto/cose.ts';
import { isText } from '../../base/json.ts';
import { Problem } from '../../base/problem.ts';
import { cborMap, embedded, protectedHeader } from '../../crypto/cose-sign.ts';
import type { Challenge, Disclosure, UnsignedPresentation } from './presentation.ts';

interface UnsignedMdoc extends UnsignedPresentation {
  signingInput: Uint8Array;
  complete(signature: Uint8Array): string;
}

const openEmbedded = (value: unknown, what: string) =>
  expectMap(decodeCbor(expectBytes(untag(value, coseTag.embedded), what)), what);

/** Issuers deliver IssuerSigned bare, inside a document, or inside a whole DeviceResponse. */
export function readIssuerSigned(credential: string) {
  const outer = expectMap(decodeCbor(fromBase64Url(credential, 'The mdoc')), 'The mdoc');
  const document = expectMap(expectArray(outer.get('documents') ?? [outer], 'The documents')[0], 'The document');
  const issuerSigned = expectMap(document.get('issuerSigned') ?? document, 'The mdoc');
  const issuerAuth = issuerSigned.get('issuerAuth');
  const payload = expectBytes(parseCose(issuerAuth, 'sign1').payload, 'The security object');
  return {
    issuerAuth,
    nameSpaces: expectMap(issuerSigned.get('nameSpaces'), 'The namespaces'),
    securityObject: openEmbedded(decodeCbor(payload), 'The security object'),
  };
}

export function prepareMdoc(
  { credential, key, claims }: Disclosure & { credential: string },
  { mdocTranscript }: Pick<Challenge, 'mdocTranscript'>,
): UnsignedMdoc {
  if (!mdocTranscript) throw new Problem('unsupported', 'An mdoc can be shown only with a session transcript.');
  const { issuerAuth, nameSpaces: all, securityObject } = readIssuerSigned(credential);
  const docType = securityObject.get('docType');
  const isWanted = (item: unknown) => {
    const name = openEmbedded(item, 'An element').get('elementIdentifier');
    return !claims || (isText(name) && claims.includes(name));
  };
  const nameSpaces = new Map(
    [...all]
      .map(([name, items]) => [name, expectArray(items, 'A namespace').filter(isWanted)] as const)
      .filter(([, items]) => items.length),
  );
  const issuerSigned = { ...(nameSpaces.size > 0 && { nameSpaces }), issuerAuth };
  const noDeviceClaims = embedded(cborMap());
  const header = protectedHeader(key.algorithm);
  const authentication = embedded(['DeviceAuthentication', decodeCbor(mdocTranscript), docType, noDeviceClaims]);
  const response = (more: object) =>
    toBase64Url(encodeCbor({ version: '1.0', documents: [{ docType, issuerSigned, ...more }], status: 0 }));
  return {
    text: response({}),
    signingInput: sign1Message(header, encodeCbor(authentication)),
    key,
    complete(signature) {
      const deviceAuth = { deviceSignature: [header, cborMap(), null, signature] };
      return response({ deviceSigned: { nameSpaces: noDeviceClaims, deviceAuth } });
    },
  };
}
