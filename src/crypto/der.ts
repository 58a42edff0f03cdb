import { malformed } from '../base/problem.ts';

export interface DerItem {
  tag: number;
  content: Buffer;
  /** With its tag and length, as a signature covers it. */
  encoded: Buffer;
}

export const derTag = {
  boolean: 0x01,
  integer: 0x02,
  bitString: 0x03,
  oid: 0x06,
  utcTime: 0x17,
  generalizedTime: 0x18,
  sequence: 0x30,
} as const;

/** The items side by side in `bytes`; call it again on an item's content to descend. Single-byte tags only. */
export function readDer(bytes: Buffer): DerItem[] {
  const items = [];
  for (let at = 0; at < bytes.length;) {
    const [tag = 0, first = 0x80] = bytes.subarray(at, at + 2);
    const lengthBytes = first > 0x80 ? first - 0x80 : 0;
    const head = at;
    const start = at + 2 + lengthBytes;
    if (first === 0x80 || lengthBytes > 4 || start > bytes.length) throw malformed('The DER data is damaged.');
    at = start + (lengthBytes ? bytes.readUIntBE(at + 2, lengthBytes) : first);
    if (at > bytes.length) throw malformed('The DER data is cut short.');
    items.push({ tag, content: bytes.subarray(start, at), encoded: bytes.subarray(head, at) });
  }
  return items;
}

export const inside = (item: DerItem | undefined) => (item ? readDer(item.content) : []);

export const tagged = (items: DerItem[], tag: number) => items.find((item) => item.tag === tag);

export const isTime = ({ tag }: DerItem) => tag === derTag.utcTime || tag === derTag.generalizedTime;

/** X.690 §8.19, in dotted form. Empty for anything but an OBJECT IDENTIFIER. */
export function oidOf(item: DerItem | undefined): string {
  if (item?.tag !== derTag.oid) return '';
  const arcs: number[] = [];
  let arc = 0;
  for (const byte of item.content) {
    arc = arc * 128 + (byte & 0x7f);
    if (byte >= 0x80) continue;
    arcs.push(...(arcs.length > 0 ? [arc] : arc < 80 ? [Math.floor(arc / 40), arc % 40] : [2, arc - 80]));
    arc = 0;
  }
  return arcs.join('.');
}

/** Unsigned, so that a serial number is the same with or without leading zeros. */
export const integerOf = (item: DerItem | undefined) => BigInt(`0x0${item?.content.toString('hex') ?? ''}`);

/** The bytes of a BIT STRING that holds a key or a signature, and so has no unused bits. */
export function bitsOf(item: DerItem | undefined): Buffer {
  if (item?.tag !== derTag.bitString || item.content[0] !== 0) throw malformed('The DER data is damaged.');
  return item.content.subarray(1);
}

function unsignedInteger(bytes: Uint8Array): Uint8Array[] {
  let start = 0;
  while (start < bytes.length - 1 && bytes[start] === 0) start++;
  const digits = bytes.subarray(start);
  return [(digits[0] ?? 0) < 0x80 ? Uint8Array.of(2, digits.length) : Uint8Array.of(2, digits.length + 1, 0), digits];
}

/** An ECDSA signature's two halves, r and s, as a SEQUENCE of two INTEGERs. */
export function ecdsaSignatureToDer(signature: Uint8Array): Buffer {
  const half = signature.length / 2;
  const parts = [...unsignedInteger(signature.subarray(0, half)), ...unsignedInteger(signature.subarray(half))];
  const length = parts.reduce((sum, part) => sum + part.length, 0);
  return Buffer.concat([length < 0x80 ? Uint8Array.of(0x30, length) : Uint8Array.of(0x30, 0x81, length), ...parts]);
}
