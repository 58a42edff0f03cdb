// WebAssembly and plain JavaScript only: native image libraries clash with Electron's own.
import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { imageSize } from 'image-size';
import { PNG } from 'pngjs';
import { asBuffer } from '../../encoding/bytes.ts';
import { checkSize, limits, overLimit } from '../../encoding/limits.ts';
import { isProblem, Problem } from '../../encoding/problem.ts';

/** RGBA, row by row. */
export interface Pixels {
  width: number;
  height: number;
  data: Uint8Array | Uint8ClampedArray;
}

/** Left alone, a codec would fetch its `.wasm` by URL, and print its complaints about a damaged file. */
async function moduleOptions(wasm: string) {
  const wasmBinary = await readFile(createRequire(import.meta.url).resolve(`@jsquash/${wasm}`));
  return { wasmBinary, printErr: () => undefined, print: () => undefined };
}

function once<T>(load: () => Promise<T>): () => Promise<T> {
  let loaded: Promise<T> | undefined;
  return () => (loaded ??= load());
}

const webpEncoder = once(async () => {
  const codec = await import('@jsquash/webp/encode.js');
  await codec.init(await moduleOptions('webp/codec/enc/webp_enc_simd.wasm'));
  return codec.default;
});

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

export async function encodeWebp({ width, height, data }: Pixels, quality: number): Promise<Buffer> {
  const image = { width, height, data: new Uint8ClampedArray(data), colorSpace: 'srgb' as const };
  return Buffer.from(await (await webpEncoder())(image, { quality }));
}

export function encodePng({ width, height, data }: Pixels): Buffer {
  return PNG.sync.write(Object.assign(new PNG({ width, height }), { data: Buffer.from(data) }));
}

export async function decodeImage(bytes: Uint8Array): Promise<Pixels> {
  checkSize('The photo', bytes.length, limits.fileBytes);
  try {
    const { type, width, height } = imageSize(bytes);
    if (width * height > limits.imagePixels) throw overLimit('The photo', `${limits.imagePixels / 1e6} megapixels`);
    if (type === 'png') return PNG.sync.read(asBuffer(bytes));
    const copy = new Uint8Array(bytes).buffer;
    if (type === 'webp') return await (await webpDecoder())(copy);
    // Phones store a portrait on its side, with a note to turn it.
    if (type === 'jpg') return await (await jpegDecoder())(copy, { preserveOrientation: true });
  } catch (error) {
    if (isProblem(error)) throw error;
  }
  throw new Problem('bad-photo', 'The photo is damaged, or is not a JPEG, PNG or WebP image.');
}
