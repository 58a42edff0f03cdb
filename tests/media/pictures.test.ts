import { buffer } from 'node:stream/consumers';
import { crc32, deflateSync } from 'node:zlib';
import PDFDocument from 'pdfkit';
import QRCode from 'qrcode';
import { describe, expect, test } from 'vitest';
import { findCredentialCode } from '../../src/credentials/input/picture.ts';
import { encodePng, encodeWebp } from '../../src/media/image/codecs.ts';
import { map, signClaim169 } from '../support/issuers/cbor.ts';
import { digest } from '../support/issuers/keys.ts';
import { key } from '../credentials/support.ts';

const filler = Buffer.concat(Array.from({ length: 16 }, (_, at) => digest(String(at), 'sha512')));
const credential = signClaim169(key);
const dense = signClaim169(key, { attributes: map([16, filler.subarray(0, 900)]) });
const link = `https://tickets.example/${'terms/'.repeat(70)}`;
const found = async (file) => Buffer.from(await findCredentialCode(file)).toString();
const modulesOf = (text) => QRCode.create(text, { errorCorrectionLevel: 'L' }).modules;

/** Codes side by side, at four pixels a module. */
function draw(texts, ink = [0, 0, 0, 255], paper = [255, 255, 255, 255]) {
  const codes = texts.map(modulesOf);
  const cell = (Math.max(...codes.map(({ size }) => size)) + 8) * 4;
  const [width, height] = [cell * codes.length, cell];
  const data = Buffer.alloc(width * height * 4);
  for (let at = 0; at < width * height; at++) {
    const code = codes[Math.floor((at % width) / cell)];
    const [row, column] = [(Math.floor(at / width) >> 2) - 4, ((at % cell) >> 2) - 4];
    const isInside = Math.min(row, column) >= 0 && Math.max(row, column) < code.size;
    data.set(isInside && code.get(row, column) ? ink : paper, at * 4);
  }
  return { width, height, data };
}

/** Each page is a list of codes, with their widths in millimetres. */
async function pdfOf(...pages) {
  const pdf = new PDFDocument({ autoFirstPage: false });
  for (const codes of pages) {
    pdf.addPage({ size: 'A6' });
    for (const [at, [text, mm]] of codes.entries()) {
      pdf.image(encodePng(draw([text])), 20, 10 + at * 200, { width: (mm * 72) / 25.4 });
    }
  }
  pdf.end();
  return buffer(pdf);
}

/** Black ink on transparent black, with a clear code before each pixel so that LZW needs no table. */
function gifOf({ width, height, data }) {
  const size = Buffer.from(Uint16Array.of(width, height).buffer);
  const blocks = Array.from({ length: width * height }, (_, at) => [2, 0x80, data[at * 4 + 3] ? 1 : 0]).flat();
  return Buffer.concat([
    Buffer.from('GIF89a'),
    size,
    Buffer.of(0x86, 0, 0),
    Buffer.alloc(128 * 3),
    Buffer.of(0x21, 0xf9, 4, 1, 0, 0, 0, 0, 0x2c, 0, 0, 0, 0, ...size, 0, 7),
    Buffer.from(blocks),
    Buffer.of(1, 0x81, 0, 0x3b),
  ]);
}

function bmpOf({ width, height, data }) {
  const header = Int32Array.of(54 + data.length, 0, 54, 40, width, -height, 0x200001, 0, data.length, 0, 0, 0, 0);
  return Buffer.concat([Buffer.from('BM'), Buffer.from(header.buffer), data]);
}

describe('a credential is found', () => {
  test('among more and longer codes', async () => {
    const others = [link, 'TICKET 0042', 'A'.repeat(400), `{"seat":"${'a'.repeat(300)}"}`, `${link}2`];
    expect(await found(encodePng(draw([...others, credential])))).toBe(credential);
  });

  test('on a later page than a link', async () => {
    expect(await found(await pdfOf([[link, 60]], [], [[credential, 50]]))).toBe(credential);
  });

  test.each([28, 18])('printed %i mm wide beside a link', async (mm) => {
    const page = [
      [link, 60],
      [dense, mm],
    ];
    expect(await found(await pdfOf(page))).toBe(dense);
  });

  test('in a WebP', async () => expect(await found(await encodeWebp(draw([credential]), 80))).toBe(credential));

  test.each([
    ['PNG', encodePng],
    ['PNG with bytes after its end', (pixels) => Buffer.concat([encodePng(pixels), Buffer.from('\r\n')])],
    ['WebP', (pixels) => encodeWebp(pixels, 80)],
    ['GIF', gifOf],
    ['BMP', bmpOf],
  ])('on the transparent black of a %s', async (_, encode) => {
    expect(await found(await encode(draw([credential], [0, 0, 0, 255], [0, 0, 0, 0])))).toBe(credential);
  });

  test('in white on a transparent white', async () => {
    expect(await found(encodePng(draw([credential], [255, 255, 255, 255], [255, 255, 255, 0])))).toBe(credential);
  });

  test('in a screenshot with under two pixels a module', async () => {
    const { width, data } = draw([dense]);
    const [step, side] = [4 / 1.8, Math.floor((width * 1.8) / 4)];
    const small = Buffer.alloc(side * side * 4, 255);
    for (let at = 0; at < side * side; at++) {
      const samples = Array.from({ length: 16 }, (_, n) => {
        const [x, y] = [(at % side) + (n % 4) / 4, Math.floor(at / side) + (n >> 2) / 4];
        return data[(Math.floor(y * step) * width + Math.floor(x * step)) * 4];
      });
      small.fill(samples.reduce((sum, sample) => sum + sample) / 16, at * 4, at * 4 + 3);
    }
    expect(await found(encodePng({ width: side, height: side, data: small }))).toBe(dense);
  });
});

test('with no credential, the longest code is given so that its holder learns what it is', async () => {
  expect(await found(await pdfOf([['TICKET 0042', 40]], [[link, 60]]))).toBe(link);
});

test('a picture with no code, or a damaged one, is named so', async () => {
  const blank = draw([credential], [0, 0, 0, 0], [0, 0, 0, 0]);
  await expect(found(encodePng(blank))).rejects.toThrow('No readable QR code');
  await expect(found((await encodeWebp(draw([credential]), 80)).subarray(0, 200))).rejects.toThrow('damaged');
});

test('a small interlaced PNG cannot unpack to more than its size', async () => {
  const chunk = (type, data) => {
    const bytes = Buffer.concat([Buffer.alloc(4), Buffer.from(type), data, Buffer.alloc(4)]);
    bytes.writeUInt32BE(data.length);
    bytes.writeUInt32BE(crc32(bytes.subarray(4, -4)), bytes.length - 4);
    return bytes;
  };
  const png = Buffer.concat([
    Buffer.from('89504e470d0a1a0a', 'hex'),
    chunk('IHDR', Buffer.of(0, 0, 0, 16, 0, 0, 0, 16, 8, 6, 0, 0, 1)),
    chunk('IDAT', deflateSync(Buffer.alloc(1_000_000))),
    chunk('IEND', Buffer.of()),
  ]);
  await expect(found(png)).rejects.toThrow('over the limit');
});
