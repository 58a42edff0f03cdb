// Token Status List §5.2 and ISO/IEC 18013-5 §12.3.6: a status list or an identifier list as a CWT.
import { asBuffer, fromBase64Url, sha256, toBase64Url } from '../../base/bytes.ts';
import { cborToJson, decodeCbor, expectBytes, expectMap, untag, type CborMap } from '../../base/cbor.ts';
import { certificatesOf, coseHeader, coseTag, headerOf, parseCose, signedPartOf } from '../../crypto/cose.ts';
import { asText, type JsonObject } from '../../base/json.ts';
import { malformed } from '../../base/problem.ts';
import { signedOnce, type Content, type SignedDocument } from '../unverified.ts';
import { unixDates } from '../validity.ts';

const claim = { iss: 1, sub: 2, exp: 4, iat: 6, identifierList: 65530, statusList: 65533 };

/** As a list is stored: base64url, which has neither a JWT's dots nor JSON's braces. */
export const isCwtText = (content: string) => /^[\w-]+$/.test(content);

/** The signed type keeps any other token of the issuer's from passing for a list. */
function listIn(claims: CborMap, type: string | undefined): JsonObject {
  if (type === 'statuslist+cwt') return { status_list: cborToJson(claims.get(claim.statusList)) };
  if (type !== 'identifierlist+cwt') throw malformed('The token is neither a status list nor an identifier list.');
  const list = expectMap(claims.get(claim.identifierList), 'The identifier list');
  const ids = [...expectMap(list.get('identifiers'), 'The identifier list').keys()];
  return { identifiers: ids.map((id) => toBase64Url(expectBytes(id, 'An identifier'))) };
}

function openCwt(source: string) {
  const message = parseCose(untag(decodeCbor(fromBase64Url(source, 'The status list')), coseTag.cwt), 'sign1');
  const payload = expectBytes(message.payload, 'The status list');
  const claims = expectMap(decodeCbor(payload, { byteKeys: true }), 'The status list');
  const type = asText(message.protectedHeaders.get(coseHeader.type))?.replace(/^application\//, '');
  return { message, payload, claims, list: listIn(claims, type) };
}

export const unverifiedCwtList = (source: string) => openCwt(source).list;

export function readListCwt(source: string): SignedDocument {
  const { message, payload, claims, list } = openCwt(source);
  const read = (): Content => ({
    types: [],
    claims: list,
    document: { sub: asText(claims.get(claim.sub)) ?? null },
    validity: { from: unixDates(claims.get(claim.iat)), until: unixDates(claims.get(claim.exp)) },
    status: [],
    digest: sha256(payload),
  });
  const kid = headerOf(message, coseHeader.kid);
  return {
    source,
    issuer: asText(claims.get(claim.iss)),
    keyIds: kid instanceof Uint8Array ? [asBuffer(kid).toString()] : [],
    certificates: certificatesOf(message),
    ...signedOnce(signedPartOf(message, payload), read),
    hints: () => ({ types: [], status: [] }),
  };
}
