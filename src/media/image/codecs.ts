import { imageSize } from 'image-size';
import { PNG } from 'pngjs';
import { checkSize, limits, overLimit } from '../../base/limits.ts';
import { decodePixels, moduleOptions, once, type Pixels } from './pixels.ts';
import { isProblem, Problem } from '../../base/problem.ts';

export type { Pixels };

const webpEncoder = once(async () => {
  const codec = await import('@jsquash/webp/encode.js');
  await codec.init(await moduleOptions('webp/codec/enc/webp_enc_simd.wasm'));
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
    const { width, height } = imageSize(bytes);
    if (width * height > limits.imagePixels) throw overLimit('The photo', `${limits.imagePixels / 1e6} megapixels`);
    const pixels = await decodePixels(bytes);
    if (pixels) return pixels;
  } catch (error) {
    if (isProblem(error) && error.code === 'over-limit') throw error;
  }
  throw new Problem('bad-photo', 'The photo is damaged, or is not a JPEG, PNG or WebP image.');
}
