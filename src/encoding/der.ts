import { malformed } from './problem.ts';

export interface DerItem {
  tag: number;
  content: Buffer;
}

/** The items side by side in `bytes`; call it again on an item's content to descend. Single-byte tags only. */
export function readDer(bytes: Buffer): DerItem[] {
  const items = [];
  for (let at = 0; at < bytes.length;) {
    const [tag = 0, first = 0x80] = bytes.subarray(at, at + 2);
    const lengthBytes = first > 0x80 ? first - 0x80 : 0;
    const start = at + 2 + lengthBytes;
    if (first === 0x80 || lengthBytes > 4 || start > bytes.length) throw malformed('The DER data is damaged.');
    at = start + (lengthBytes ? bytes.readUIntBE(at + 2, lengthBytes) : first);
    if (at > bytes.length) throw malformed('The DER data is cut short.');
    items.push({ tag, content: bytes.subarray(start, at) });
  }
  return items;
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
