import { fromBase64Url } from '../../base/bytes.ts';
import { inflate } from '../../base/inflate.ts';
import { limits } from '../../base/limits.ts';

/** The value at an index; undefined past the end. */
export type StatusBits = (index: number, bits: number) => number | undefined;

const unpack = (method: 'gzip' | 'zlib', text: string) =>
  inflate(method, fromBase64Url(text, 'The status list'), limits.statusListBytes, 'The status list');

/** StatusList2021 has no multibase prefix. */
export const unpackBitstring = (encodedList: string) =>
  unpack('gzip', encodedList.replace(/^u/, '').replaceAll('+', '-').replaceAll('/', '_'));

export const unpackTokenList = (lst: string) => unpack('zlib', lst);

/** W3C Bitstring Status List: index 0 is the most significant bit of the first byte. */
export function decodeBitstring(encodedList: string): StatusBits {
  const bytes = unpackBitstring(encodedList);
  return (index, bits) => {
    if ((index + 1) * bits > bytes.length * 8) return undefined;
    let value = 0;
    for (let at = index * bits; at < (index + 1) * bits; at++)
      value = value * 2 + (((bytes[at >> 3] ?? 0) >> (7 - (at & 7))) & 1);
    return value;
  };
}

/** Index 0 is at the least significant end. `bits` is 1, 2, 4 or 8, so no entry spans two bytes. */
export function decodeTokenList(lst: string): StatusBits {
  const bytes = unpackTokenList(lst);
  return (index, bits) => {
    const byte = bytes[Math.floor((index * bits) / 8)];
    return byte === undefined ? undefined : (byte >> ((index * bits) % 8)) & ((1 << bits) - 1);
  };
}
