import { create } from 'qrcode';
import { expect, test } from 'vitest';
import { readBarcodes } from 'zxing-wasm/reader';
import '../../src/media/qr/read.ts';
import { toPgm } from '../../src/renderer/scanner/grey-picture.ts';
import { watchForMotion } from '../../src/renderer/scanner/motion.ts';
import { sharpen } from '../../src/renderer/scanner/sharpen.ts';

const side = 400;
const drawn = (shade) => ({
  pixels: Uint8Array.from({ length: side * side }, (_, at) => shade(at % side, Math.floor(at / side))),
  width: side,
  height: side,
});

const text = 'A CODE OF SOME LENGTH '.repeat(20);
const { modules } = create(text, { errorCorrectionLevel: 'L' });

function shadeOfCode(x, y) {
  const [column, row] = [x, y].map((at) => Math.floor((at - 60) / 4));
  return Math.min(column, row) >= 0 && Math.max(column, row) < modules.size && modules.get(row, column) ? 50 : 205;
}

/** As a lens that is out of focus sees it. */
function blurred(sigma) {
  const offsets = [-6, -5, -4, -3, -2, -1, 0, 1, 2, 3, 4, 5, 6];
  const weights = offsets.map((offset) => Math.exp(-(offset ** 2) / (2 * sigma ** 2)));
  const total = weights.reduce((sum, weight) => sum + weight);
  const mean = (read) => offsets.reduce((sum, offset, at) => sum + weights[at] * read(offset), 0) / total;
  const { pixels } = drawn((x, y) => mean((offset) => shadeOfCode(x + offset, y)));
  return drawn((x, y) => mean((offset) => pixels[(y + offset) * side + x] ?? 205));
}

const read = async (picture) => (await readBarcodes(toPgm(picture), { formats: ['QRCode'] }))[0]?.text;

test('a sharp code is read with or without sharpening', async () => {
  const picture = drawn(shadeOfCode);
  expect([await read(picture), await read(sharpen(picture))]).toEqual([text, text]);
});

test('a code that is out of focus is read once it is sharpened', async () => {
  const picture = blurred(2.2);
  expect([await read(picture), await read(sharpen(picture))]).toEqual([undefined, text]);
});

test('something that comes into view is motion, and noise or a small lamp is not', () => {
  const pictures = [
    () => 110,
    (x, y) => 100 + ((x * y) % 20),
    (x, y) => (x + y < 40 ? 255 : 110),
    shadeOfCode,
    shadeOfCode,
  ];
  const hasMoved = watchForMotion();
  expect(pictures.map((shade) => hasMoved(drawn(shade)))).toEqual([false, false, false, true, false]);
});
