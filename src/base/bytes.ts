import { isUtf8 } from 'node:buffer';
import { hash } from 'node:crypto';
import { base58 } from '@scure/base';
import { malformed } from './problem.ts';

export const asBuffer = (bytes: Uint8Array) => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);

export const sha256 = (data: string | Uint8Array) => hash('sha256', data, 'buffer');

export const startsWith = (bytes: Uint8Array, ...prefix: number[]) => prefix.every((byte, i) => bytes[i] === byte);

export const toBase64Url = (data: string | Uint8Array) => Buffer.from(data).toString('base64url');

/** Strict about the alphabet, which `Buffer.from` is not. Padding is allowed, since issuers write it. */
export function fromBase64Url(text: string, what = 'A value'): Buffer {
  if (!/^[\w-]*={0,2}$/.test(text)) throw malformed(`${what} is not valid base64url.`);
  return Buffer.from(text, 'base64url');
}

// Base58 takes quadratic time, and nothing longer than an RSA key is written in it.
const longestBase58 = 2048;

export function fromMultibase(text: string, what = 'A value'): Buffer {
  if (text.startsWith('u')) return fromBase64Url(text.slice(1), what);
  if (text.length > longestBase58 || !/^z[1-9A-HJ-NP-Za-km-z]+$/.test(text)) {
    throw malformed(`${what} is not valid multibase.`);
  }
  return asBuffer(base58.decode(text.slice(1)));
}

export const toMultibase = (bytes: Uint8Array) => `z${base58.encode(bytes)}`;

export function fromUtf8(bytes: Uint8Array, what = 'The text'): string {
  if (!isUtf8(bytes)) throw malformed(`${what} is not valid UTF-8.`);
  return asBuffer(bytes).toString();
}

/** Text as editors and shells save it: UTF-8, or UTF-16 with or without a byte-order mark. */
export function decodeTextFile(bytes: Uint8Array): string | undefined {
  if (startsWith(bytes, 0xff, 0xfe) || (bytes[0] && bytes[1] === 0)) return new TextDecoder('utf-16le').decode(bytes);
  if (startsWith(bytes, 0xfe, 0xff) || (bytes[0] === 0 && bytes[1])) return new TextDecoder('utf-16be').decode(bytes);
  return isUtf8(bytes) ? new TextDecoder().decode(bytes) : undefined;
}

export function requireTextFile(bytes: Uint8Array, what: string): string {
  const text = decodeTextFile(bytes);
  if (text === undefined) throw malformed(`${what} is not UTF-8 or UTF-16 text. Save it as UTF-8.`);
  return text;
}
