import { brotliDecompressSync, gunzipSync, inflateSync } from 'node:zlib';
import { formatBytes, overLimit } from './limits.ts';
import { codeOf, malformed } from './problem.ts';

const inflaters = { zlib: inflateSync, gzip: gunzipSync, brotli: brotliDecompressSync };

/** Stops at `limit` bytes of output, so a compression bomb costs no more than that. */
export function inflate(method: keyof typeof inflaters, bytes: Uint8Array, limit: number, what: string): Buffer {
  try {
    return inflaters[method](bytes, { maxOutputLength: limit, chunkSize: 4096 + bytes.length });
  } catch (error) {
    if (codeOf(error) === 'ERR_BUFFER_TOO_LARGE') throw overLimit(`${what}, once unpacked,`, formatBytes(limit));
    throw malformed(`${what} is damaged or incomplete: it cannot be unpacked.`);
  }
}

/** RFC 1950 §2.2: deflate, a window of 32 KiB at most, and a header divisible by 31. */
export function hasZlibHeader([method = 0, flags = 0]: Uint8Array): boolean {
  return (method & 0x8f) === 0x08 && (method * 256 + flags) % 31 === 0;
}
