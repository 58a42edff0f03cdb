// The status lists of a Lintel station's passes. A revocation in one is final, whatever a later list says:
// a station that was restored from a backup signs, in good faith, lists that lack some.
import { fromBase64Url } from '../base/bytes.ts';
import { keyFromDid } from '../crypto/did.ts';
import { inflate } from '../base/inflate.ts';
import { asText, isObject, type Json } from '../base/json.ts';
import { parseJwt } from '../crypto/jws.ts';
import { limits } from '../base/limits.ts';
import { isProblem } from '../base/problem.ts';
import { verifySignature } from '../crypto/signature.ts';
import type { StatusListRecord } from './record.ts';

export const isPassList = ({ url }: StatusListRecord) => url.startsWith('urn:lintel:');

const member = (value: Json | undefined, name: string) => (isObject(value) ? value[name] : undefined);

function setBits(method: 'zlib' | 'gzip', text: string, mask: (position: number) => number): Set<number> {
  const bytes = inflate(method, fromBase64Url(text), limits.statusListBytes, 'The status list');
  const indexes = new Set<number>();
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at];
    if (!byte) continue;
    for (let position = 0; position < 8; position++) if (byte & mask(position)) indexes.add(at * 8 + position);
  }
  return indexes;
}

/** The revoked indexes. Undefined unless the key in the issuer's DID signed this pass list, for its address. */
export function revokedIn(issuerId: string, list: StatusListRecord): Set<number> | undefined {
  if (!isPassList(list)) return undefined;
  try {
    const [key, { payload, signed }] = [keyFromDid(issuerId), parseJwt(list.content)];
    if (!key || !signed || !verifySignature(signed, key) || (payload.sub ?? payload.jti) !== list.url) return undefined;
    const token = asText(member(payload.status_list, 'lst'));
    if (token) return setBits('zlib', token, (position) => 1 << position);
    const bitstring = asText(member(member(payload.vc, 'credentialSubject'), 'encodedList'));
    return bitstring ? setBits('gzip', bitstring.slice(1), (position) => 0x80 >> position) : undefined;
  } catch (error) {
    if (isProblem(error)) return undefined;
    throw error;
  }
}

/** Those of `others` that mark a revocation which `current`, and the others before them, lack. */
export function withFurtherRevocations(issuerId: string, current: StatusListRecord, others: StatusListRecord[]) {
  const differing = others.filter(({ content }) => content !== current.content);
  const known = (differing.length > 0 && revokedIn(issuerId, current)) || new Set<number>();
  return differing.filter((list) => {
    const before = known.size;
    for (const index of revokedIn(issuerId, list) ?? []) known.add(index);
    return known.size > before;
  });
}
