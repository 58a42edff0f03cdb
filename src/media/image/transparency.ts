// The QR reader ignores alpha, so a canvas's transparent black would be as dark as the code on it.
import type { Pixels } from './pixels.ts';

export const [black, white] = [0, 255];

export function hasTransparency({ data }: Pixels): boolean {
  for (let at = 3; at < data.length; at += 4) if (data[at] !== 255) return true;
  return false;
}

/** Four bytes a pixel, with alpha last. */
function blend(data: Pixels['data'], background: number): void {
  for (let at = 0; at + 3 < data.length; at += 4) {
    const opacity = (data[at + 3] ?? 0) / 255;
    if (opacity === 1) continue;
    for (let part = at; part < at + 3; part++) data[part] = (data[part] ?? 0) * opacity + background * (1 - opacity);
    data[at + 3] = 255;
  }
}

export function laidOn(background: number, pixels: Pixels): Pixels {
  const data = new Uint8ClampedArray(pixels.data);
  blend(data, background);
  return { width: pixels.width, height: pixels.height, data };
}

/** GIF89a §23: the first frame's transparent colour becomes an opaque white. Undefined if it has none. */
export function gifOnWhite(file: Uint8Array): Uint8Array | undefined {
  const gif = Buffer.from(file);
  const tableLength = (flags = 0) => (flags & 0x80 ? 6 << (flags & 7) : 0);
  const [extension, graphicControl] = [0x21, 0xf9];
  let transparent: number | undefined;
  let at = 13 + tableLength(gif[10]);
  for (; gif[at] === extension; at++) {
    const flags = gif[at + 3] ?? 0;
    if (gif[at + 1] === graphicControl && flags & 1) [transparent, gif[at + 3]] = [gif[at + 6], flags - 1];
    for (at += 2; gif[at];) at += (gif[at] ?? 0) + 1;
  }
  const [table, flags] = tableLength(gif[at + 9]) ? [at + 10, gif[at + 9]] : [13, gif[10]];
  if (transparent === undefined || transparent * 3 >= tableLength(flags)) return undefined;
  return gif.fill(white, table + transparent * 3, table + transparent * 3 + 3);
}

/** Also makes a top-down BMP's negative height positive, for the QR reader. That mirrors the code, which still reads. */
export function bmpOnWhite(file: Uint8Array): Uint8Array {
  const bmp = Buffer.from(file);
  if (bmp.readUInt32LE(14) < 40) return bmp;
  bmp.writeInt32LE(Math.abs(bmp.readInt32LE(22)), 22);
  const hasAlpha = bmp[28] === 32 && bmp.subarray(bmp.readUInt32LE(10)).some((byte, at) => at % 4 === 3 && byte > 0);
  if (hasAlpha) blend(bmp.subarray(bmp.readUInt32LE(10)), white);
  return bmp;
}
