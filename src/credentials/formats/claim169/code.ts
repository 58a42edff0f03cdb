import { asBuffer, sha256 } from '../../../base/bytes.ts';
import { cborToJson, decodeCbor, expectBytes, expectMap, isCborMap, isTag, untag } from '../../../base/cbor.ts';
import { certificatesOf, coseHeader, coseTag, decrypt0, headerOf, parseCose } from '../../../crypto/cose.ts';
import { asText, isText } from '../../../base/json.ts';
import { notACredential, refusal, unsigned } from '../../refusal.ts';
import { signedCose } from '../../signed-cose.ts';
import { tokenStatusEntries } from '../../status/entry.ts';
import type { Content, Unverified } from '../../unverified.ts';
import { unixDates } from '../../validity.ts';
import { namedAttributes } from './attributes.ts';

const claim = { iss: 1, exp: 4, nbf: 5, iat: 6, identity: 169, status: 65535, type: 'vct' };

const isBareClaims = (value: unknown) => isCborMap(value) && value.has(claim.identity);

export const isClaim169 = (value: unknown) =>
  [coseTag.cwt, coseTag.sign1, coseTag.encrypt0].some((tag) => isTag(value, tag)) ||
  (Array.isArray(value) && value.length === 4 && value[0] instanceof Uint8Array) ||
  isBareClaims(value);

function decrypted(message: unknown, keys: Uint8Array[]): unknown {
  if (!isTag(message, coseTag.encrypt0)) return message;
  const plaintext = decrypt0(parseCose(message, 'encrypt0'), keys);
  if (!plaintext) throw refusal('encrypted', 'This code is encrypted, and this station has no key that opens it.');
  return untag(decodeCbor(plaintext), coseTag.cwt);
}

export function readClaim169(value: unknown, decryptionKeys: Uint8Array[], source: string): Unverified {
  const content = decrypted(untag(value, coseTag.cwt), decryptionKeys);
  // Encryption alone proves nothing: every door that can read the code could also have written it.
  if (isBareClaims(content)) throw unsigned();
  const message = parseCose(content, 'sign1');
  const payload = expectBytes(message.payload, "The code's content");
  const claims = expectMap(decodeCbor(payload), "The code's content");
  const identity = claims.get(claim.identity);
  if (identity === undefined) throw notACredential('it is a token with no identity data');
  // The specification has no types, so rules know every code as `Claim169`. A Lintel pass also names its own.
  const types = ['Claim169', asText(claims.get(claim.type))].filter(isText);
  const status = () => tokenStatusEntries(cborToJson(claims.get(claim.status)));

  function read(): Content {
    const map = expectMap(identity instanceof Uint8Array ? decodeCbor(identity) : identity, 'The identity data');
    const attributes = namedAttributes(map);
    const validity = {
      from: unixDates(claims.get(claim.nbf), claims.get(claim.iat)),
      until: unixDates(claims.get(claim.exp)),
    };
    return { types, claims: attributes, document: attributes, validity, status: status(), digest: sha256(payload) };
  }

  const kid = headerOf(message, coseHeader.kid);
  return {
    format: 'claim169',
    source,
    issuer: asText(claims.get(claim.iss)),
    keyIds: kid instanceof Uint8Array ? [asBuffer(kid).toString()] : [],
    certificates: certificatesOf(message),
    ...signedCose(message, payload, read),
    hints: () => ({ types, status: status() }),
  };
}
