import { PNG } from 'pngjs';
import QRCode from 'qrcode';

/** The blank border that ISO 18004 asks for, in modules. */
export const quietZone = 4;

/** The symbol as runs of dark modules, each within one row. */
export function qrSymbol(text: string) {
  // One alphanumeric segment: searching for a mix of modes takes longer than all the rest, and Base45 gains nothing.
  const { modules } = QRCode.create([{ data: text, mode: 'alphanumeric' }], { errorCorrectionLevel: 'L' });
  const runs: { x: number; y: number; length: number }[] = [];
  for (let y = 0; y < modules.size; y++) {
    for (let x = 0; x < modules.size; x++) {
      const start = x;
      while (x < modules.size && modules.get(y, x)) x++;
      if (x > start) runs.push({ x: start, y, length: x - start });
    }
  }
  return { size: modules.size, runs };
}

/** Base45 text as a PNG. */
export function qrPng(text: string): Buffer {
  const scale = 6;
  const { size, runs } = qrSymbol(text);
  const side = (size + 2 * quietZone) * scale;
  const data = Buffer.alloc(side * side, 255);
  for (const { x, y, length } of runs) {
    for (let line = 0; line < scale; line++) {
      const start = ((y + quietZone) * scale + line) * side + (x + quietZone) * scale;
      data.fill(0, start, start + length * scale);
    }
  }
  const image = Object.assign(new PNG(), { width: side, height: side, data });
  return PNG.sync.write(image, {
    colorType: 0,
    inputColorType: 0,
    inputHasAlpha: false,
    filterType: 0,
    deflateLevel: 3,
    deflateStrategy: 0,
  });
}
