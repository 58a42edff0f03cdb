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
