import { Decoder, Encoder, Tag } from 'cbor-x';
import { asBuffer } from './bytes.ts';
import { guardCbor, type CborOptions } from './cbor-guard.ts';
import type { Json } from './json.ts';
import { malformed } from './problem.ts';

export { Tag };
export type CborMap = Map<unknown, unknown>;

// Without these, cbor-x adds tags of its own and merges the keys 1 and "1".
const plain = { useRecords: false, mapsAsObjects: false, tagUint8Array: false, variableMapSize: true };
const decoder = new Decoder(plain);
const encoder = new Encoder(plain);

/** Maps come back as `Map`; byte strings may share memory with `bytes`. */
export function decodeCbor(bytes: Uint8Array, options?: CborOptions): unknown {
  const buffer = guardCbor(asBuffer(bytes), options);
  try {
    return decoder.decode(buffer);
  } catch {
    throw malformed('The data is not acceptable CBOR: a tag holds the wrong kind of value.');
  }
}

/** Use a `Map` for integer keys and a BigInt for integers past 32 bits. */
export const encodeCbor = (value: unknown): Buffer => Buffer.from(encoder.encode(value));

export const isCborMap = (value: unknown): value is CborMap => value instanceof Map;

export const isTag = (value: unknown, tag: number): value is Tag => value instanceof Tag && value.tag === tag;

export const untag = (value: unknown, tag: number): unknown => (isTag(value, tag) ? value.value : value);

export function expectMap(value: unknown, what: string): CborMap {
  if (!isCborMap(value)) throw malformed(`${what} is missing or is not a map.`);
  return value;
}

export function expectBytes(value: unknown, what: string): Uint8Array {
  if (!(value instanceof Uint8Array)) throw malformed(`${what} is missing or is not a byte string.`);
  return value;
}

export function expectArray(value: unknown, what: string): unknown[] {
  if (!Array.isArray(value)) throw malformed(`${what} is missing or is not a list.`);
  return value;
}

/** Byte strings become base64url, dates ISO text, and integers that JSON cannot hold decimal text. */
export function cborToJson(value: unknown): Json {
  if (typeof value === 'string' || typeof value === 'boolean') return value;
  if (typeof value === 'number') return Number.isFinite(value) ? value : null;
  if (typeof value === 'bigint') return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
  if (value instanceof Uint8Array) return asBuffer(value).toString('base64url');
  if (value instanceof Date) return Number.isNaN(value.getTime()) ? null : value.toISOString();
  if (value instanceof Tag) return cborToJson(value.value);
  if (Array.isArray(value)) return value.map(cborToJson);
  if (isCborMap(value)) return Object.fromEntries([...value].map(([key, item]) => [String(key), cborToJson(item)]));
  return null;
}
