import { asBuffer } from '../../base/bytes.ts';

/** Latin-1 patterns over the first bytes. A declared format is never believed: Certify calls PNGs JPEG. */
const signatures = [
  ['image/png', /^\x89PNG/],
  ['image/jpeg', /^\xff\xd8\xff/],
  ['image/gif', /^GIF8[79]a/],
  ['image/webp', /^RIFF.{4}WEBP/s],
  ['image/avif', /^.{4}ftypavif/s],
  ['image/heic', /^.{4}ftyp(hei[cx]|mif1)/s],
  ['image/jp2', /^(\0\0\0\fjP {2}|\xff\x4f\xff\x51)/],
  ['image/bmp', /^BM.{4}\0{4}/s],
  ['image/tiff', /^(II\*\0|MM\0\*)/],
  ['application/pdf', /^%PDF-/],
] as const;

export type PictureType = (typeof signatures)[number][0];

export function pictureTypeOf(bytes: Uint8Array): PictureType | undefined {
  const head = asBuffer(bytes).toString('latin1', 0, 16);
  return signatures.find(([, pattern]) => pattern.test(head))?.[0];
}

export const isPicture = (bytes: Uint8Array) => pictureTypeOf(bytes) !== undefined;
