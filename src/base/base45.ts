// RFC 9285. The npm decoders accept out-of-range groups and return wrong bytes for them.
import { malformed } from './problem.ts';

const alphabet = '0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ $%*+-./:';
const digits = Int8Array.from({ length: 128 }, (_, code) => alphabet.indexOf(String.fromCharCode(code)));

export const isBase45 = (text: string) => /^[0-9A-Z $%*+\-./:]+$/.test(text);

export function decodeBase45(text: string): Buffer {
  const damaged = () => malformed('The code is damaged or incomplete: it is not valid Base45.');
  const digit = (at: number) => {
    const value = digits[text.charCodeAt(at)] ?? -1;
    if (value < 0) throw damaged();
    return value;
  };
  const bytes = Buffer.alloc(Math.floor((text.length * 2) / 3));
  for (let at = 0, out = 0; at < text.length; at += 3) {
    const isPair = at + 2 >= text.length;
    const value = digit(at) + 45 * digit(at + 1) + (isPair ? 0 : 2025 * digit(at + 2));
    if (value > (isPair ? 0xff : 0xffff)) throw damaged();
    if (!isPair) bytes[out++] = value >> 8;
    bytes[out++] = value & 0xff;
  }
  return bytes;
}

export function encodeBase45(bytes: Uint8Array): string {
  let text = '';
  for (let at = 0; at < bytes.length; at += 2) {
    const group = bytes.subarray(at, at + 2);
    let value = group.reduce((sum, byte) => sum * 256 + byte, 0);
    for (let i = 0; i <= group.length; i++, value = Math.floor(value / 45)) text += alphabet.charAt(value % 45);
  }
  return text;
}
