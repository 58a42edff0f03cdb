// ISO/IEC 18013-5 §9.1.2: issuer data authentication.
import { hash } from 'node:crypto';
import { sha256 } from '../../../base/bytes.ts';
import {
  cborToJson,
  decodeCbor,
  encodeCbor,
  expectArray,
  expectBytes,
  expectMap,
  isCborMap,
  Tag,
  untag,
  type CborMap,
} from '../../../base/cbor.ts';
import { certificatesOf, coseTag, keyFromCose, parseCose } from '../../../crypto/cose.ts';
import { asText, type Json, type JsonObject } from '../../../base/json.ts';
import { checkCount } from '../../../base/limits.ts';
import { malformed } from '../../../base/problem.ts';
import { altered, refusal } from '../../refusal.ts';
import { signedCose } from '../../signed-cose.ts';
import { tokenStatusEntries } from '../../status/entry.ts';
import type { Bundle, Content, Unverified } from '../../unverified.ts';
import { isoDates } from '../../validity.ts';
import { checkDeviceAuth } from './device-auth.ts';
import { primaryNamespace } from './namespaces.ts';

const digestNames = new Map<unknown, string>([
  ['SHA-256', 'sha256'],
  ['SHA-384', 'sha384'],
  ['SHA-512', 'sha512'],
]);

/** A DeviceResponse, one Document, or the IssuerSigned that OpenID4VCI hands out. */
export const isMdoc = (value: unknown): value is CborMap =>
  isCborMap(value) && ['documents', 'issuerSigned', 'issuerAuth'].some((name) => value.has(name));

function securityObject(payload: Uint8Array): CborMap {
  const value = untag(decodeCbor(payload), coseTag.embedded);
  return expectMap(value instanceof Uint8Array ? decodeCbor(value) : value, 'The security object');
}

/** Selective disclosure: each element that was sent must match its digest in the MSO. The holder may leave any out. */
function signedElements(nameSpaces: CborMap, mso: CborMap): [string, JsonObject][] {
  const algorithm = digestNames.get(mso.get('digestAlgorithm'));
  if (!algorithm) throw refusal('unsupported', 'This credential uses a hash that is not supported.');
  const digests = expectMap(mso.get('valueDigests'), 'The list of digests');
  return [...nameSpaces].map(([nameSpace, items]) => {
    const signed = digests.get(nameSpace);
    const elements = expectArray(items, 'A namespace').map((tagged): [string, Json] => {
      const bytes = expectBytes(untag(tagged, coseTag.embedded), 'An element');
      const item = expectMap(decodeCbor(bytes), 'An element');
      const expected = isCborMap(signed) ? signed.get(item.get('digestID')) : undefined;
      const digest = hash(algorithm, encodeCbor(new Tag(bytes, coseTag.embedded)), 'buffer');
      if (!(expected instanceof Uint8Array) || !digest.equals(expected))
        throw altered('an element is not the one that was signed');
      return [String(item.get('elementIdentifier')), cborToJson(item.get('elementValue'))];
    });
    return [String(nameSpace), Object.fromEntries(elements)];
  });
}

function readDocument(document: CborMap): Unverified {
  const issuerSigned = expectMap(document.get('issuerSigned') ?? document, "The issuer's part");
  const message = parseCose(issuerSigned.get('issuerAuth'), 'sign1');
  const payload = expectBytes(message.payload, 'The security object');

  function read(): Content {
    const mso = securityObject(payload);
    const docType = asText(mso.get('docType'));
    if (!docType || (document.get('docType') ?? docType) !== docType)
      throw altered('its type is not the one that was signed');
    const nameSpaces = signedElements(
      expectMap(issuerSigned.get('nameSpaces') ?? new Map(), 'The list of namespaces'),
      mso,
    );
    const listed = [...expectMap(mso.get('valueDigests'), 'The list of digests').keys()].map(String);
    const primary = primaryNamespace(docType, listed);
    const period = expectMap(mso.get('validityInfo'), 'The period of validity');
    const [from = [], until = []] = ['validFrom', 'validUntil'].map((name) => isoDates(cborToJson(period.get(name))));
    if (from.length === 0 || until.length === 0) throw malformed('This document has no period of validity.');
    const deviceKey = () => expectMap(mso.get('deviceKeyInfo'), 'The device key').get('deviceKey');
    return {
      types: [docType],
      claims: nameSpaces.find(([name]) => name === primary)?.[1] ?? {},
      document: Object.fromEntries(nameSpaces),
      validity: { from, until },
      signedAt: isoDates(cborToJson(period.get('signed')))[0],
      status: tokenStatusEntries(cborToJson(mso.get('status'))),
      digest: sha256(payload),
      subject: () => keyFromCose(deviceKey()),
      checkHolder: (binding) => checkDeviceAuth(document.get('deviceSigned'), docType, deviceKey, binding),
    };
  }

  function hints() {
    const mso = securityObject(payload);
    return { types: [String(mso.get('docType'))], status: tokenStatusEntries(cborToJson(mso.get('status'))) };
  }
  return {
    format: 'mso_mdoc',
    get source() {
      return encodeCbor(document).toString('base64url');
    },
    issuer: undefined,
    keyIds: [],
    certificates: certificatesOf(message),
    ...signedCose(message, payload, read),
    hints,
  };
}

export function readMdoc(value: CborMap): Bundle[] {
  const documents = value.has('documents') ? expectArray(value.get('documents'), 'The list of documents') : [value];
  checkCount('credentials', documents);
  return documents.map((document) => ({ credentials: [readDocument(expectMap(document, 'A document'))] }));
}
