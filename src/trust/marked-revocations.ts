// Which revocations a status list marks, read without its signature. That is enough to choose the lists to keep:
// a kept list is verified whenever it is used.
import { asList, isObject, isText, parseJsonObject, type JsonObject } from '../base/json.ts';
import { isProblem } from '../base/problem.ts';
import { parseJwt } from '../crypto/jws.ts';
import { unpackBitstring, unpackTokenList } from '../credentials/status/bits.ts';
import { isCrlText } from '../credentials/status/crl.ts';
import { isCwtText, unverifiedCwtList } from '../credentials/status/cwt.ts';
import type { StatusListRecord } from './record.ts';

/** Bits compare only between lists of one `layout`. */
interface Marks {
  layout: string;
  bits: Uint8Array;
  identifiers: Set<string>;
}

const none: Marks = { layout: '', bits: new Uint8Array(), identifiers: new Set() };

function claimsIn(text: string): JsonObject {
  if (isCwtText(text)) return unverifiedCwtList(text);
  const document = text.startsWith('{') ? parseJsonObject(text, 'The status list') : parseJwt(text).payload;
  const [subject] = asList((isObject(document.vc) ? document.vc : document).credentialSubject);
  return isObject(subject) ? subject : document;
}

/** Token Status List §7.1: 1 is revoked. Other values, such as a suspension, may be lifted. */
function revokedOnly(bytes: Uint8Array, width: number): Uint8Array {
  const table = Uint8Array.from({ length: 256 }, (_, byte) => {
    let kept = 0;
    for (let at = 0; at < 8; at += width) if (((byte >> at) & ((1 << width) - 1)) === 1) kept |= 1 << at;
    return kept;
  });
  return bytes.map((byte) => table[byte] ?? 0);
}

function marksIn({ identifiers, encodedList, statusPurpose, status_list }: JsonObject): Marks {
  if (Array.isArray(identifiers)) return { ...none, identifiers: new Set(identifiers.filter(isText)) };
  const [encoded] = asList(encodedList);
  if (isText(encoded) && asList(statusPurpose).includes('revocation')) {
    return { ...none, layout: 'bitstring', bits: unpackBitstring(encoded) };
  }
  const { bits, lst } = isObject(status_list) ? status_list : {};
  if (!isText(lst) || (bits !== 1 && bits !== 2 && bits !== 4 && bits !== 8)) return none;
  return { ...none, layout: `token ${bits}`, bits: revokedOnly(unpackTokenList(lst), bits) };
}

function marksOf({ content }: StatusListRecord): Marks {
  try {
    return isCrlText(content) ? none : marksIn(claimsIn(content.trim()));
  } catch (error) {
    if (isProblem(error)) return none;
    throw error;
  }
}

const covers = (one: Marks, other: Marks) =>
  other.identifiers.values().every((id) => one.identifiers.has(id)) &&
  other.bits.every((byte, at) => byte === 0 || (one.layout === other.layout && (byte & ~(one.bits[at] ?? 0)) === 0));

/** Those of `others` that mark a revocation which `current`, and each of the others before them, lacks. */
export function markingMore(current: StatusListRecord, others: StatusListRecord[]): StatusListRecord[] {
  const differing = others.filter(({ content }) => content !== current.content);
  const known = differing.length > 0 ? [marksOf(current)] : [];
  return differing.filter((list) => {
    const marks = marksOf(list);
    if (known.some((one) => covers(one, marks))) return false;
    known.push(marks);
    return true;
  });
}
