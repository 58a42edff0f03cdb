// WebAssembly and plain JavaScript only: native image libraries clash with Electron's own.
import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { PNG } from 'pngjs';
import { asBuffer } from '../../base/bytes.ts';
import { pictureTypeOf } from './type.ts';
import { inflate } from '../../base/inflate.ts';

/** RGBA, row by row. */
export interface Pixels {
  width: number;
  height: number;
  data: Uint8Array | Uint8ClampedArray;
}

/** Left alone, a codec would fetch its `.wasm` by URL, and print its complaints about a damaged file. */
export async function moduleOptions(wasm: string) {
  const wasmBinary = await readFile(createRequire(import.meta.url).resolve(`@jsquash/${wasm}`));
  return { wasmBinary, printErr: () => undefined, print: () => undefined };
}

export function once<T>(load: () => Promise<T>): () => Promise<T> {
  let loaded: Promise<T> | undefined;
  return () => (loaded ??= load());
}

const webpDecoder = once(async () => {
  const codec = await import('@jsquash/webp/decode.js');
  await codec.init(await moduleOptions('webp/codec/dec/webp_dec.wasm'));
  return codec.default;
});

const jpegDecoder = once(async () => {
  const codec = await import('@jsquash/jpeg/decode.js');
  await codec.init(await moduleOptions('jpeg/codec/dec/mozjpeg_dec.wasm'));
  return codec.default;
});

/** pngjs takes its size from the last header, and inflates an interlaced picture without bound. */
function decodePng(file: Buffer): Pixels {
  const chunks: { type: string; data: Buffer }[] = [];
  for (let at = 8; at + 12 <= file.length && chunks.at(-1)?.type !== 'IEND';) {
    const end = at + 8 + file.readUInt32BE(at);
    chunks.push({ type: file.toString('latin1', at + 4, at + 8), data: file.subarray(at + 8, end) });
    at = end + 4;
  }
  if (chunks.findLastIndex(({ type }) => type === 'IHDR') !== 0) throw new Error('A PNG has one header.');
  const isInterlaced = file[28] === 1;
  if (isInterlaced) {
    const packed = Buffer.concat(chunks.flatMap(({ type, data }) => (type === 'IDAT' ? [data] : [])));
    inflate('zlib', packed, (file.readUInt32BE(16) + 1) * file.readUInt32BE(20) * 8, 'The picture');
  }
  // Some programs leave bytes after the end, which pngjs refuses.
  const length = chunks.reduce((sum, { data }) => sum + data.length + 12, 8);
  return PNG.sync.read(file.subarray(0, length));
}

/** Undefined unless it is a PNG, WebP or JPEG. Throws if it is damaged. The caller limits its size first. */
export async function decodePixels(file: Uint8Array): Promise<Pixels | undefined> {
  const type = pictureTypeOf(file);
  if (type === 'image/png') return decodePng(asBuffer(file));
  if (type === 'image/webp') return (await webpDecoder())(new Uint8Array(file).buffer);
  // Phones store a portrait on its side, with a note to turn it.
  if (type === 'image/jpeg') return (await jpegDecoder())(new Uint8Array(file).buffer, { preserveOrientation: true });
  return undefined;
}
