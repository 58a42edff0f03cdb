import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { imageSize } from 'image-size';
import { prepareZXingModule, readBarcodes } from 'zxing-wasm/reader';
import { pictureTypeOf } from './image-type.ts';
import { checkSize, limits, overLimit } from './limits.ts';
import { isProblem, malformed, Problem } from './problem.ts';

// Left alone, the library would fetch its WebAssembly from a CDN.
const wasm = readFileSync(createRequire(import.meta.url).resolve('zxing-wasm/reader/zxing_reader.wasm'));
prepareZXingModule({ overrides: { wasmBinary: new Uint8Array(wasm).buffer } });

const readable = new Set(['image/png', 'image/jpeg', 'image/gif', 'image/bmp']);
/** 144 dpi reads what wallets export; the finer pass is for codes printed small. */
const pdfScales = [2, 4];
const mostPagePixels = 10_000_000;

function checkPixels(pixels: number): void {
  if (pixels > limits.imagePixels) throw overLimit('The picture', `${limits.imagePixels / 1e6} megapixels`);
}

async function codeIn(image: Uint8Array | ImageData): Promise<Uint8Array | undefined> {
  const codes = await readBarcodes(image, { formats: ['QRCode'], maxNumberOfSymbols: 4 });
  // A page may also have a link or two on it, and a credential is always the longest.
  return codes.filter(({ isValid }) => isValid).sort((one, other) => other.bytes.length - one.bytes.length)[0]?.bytes;
}

async function codeInPdf(file: Uint8Array): Promise<Uint8Array | undefined> {
  const library = await (await import('@hyzyla/pdfium')).PDFiumLibrary.init();
  const pdf = await library.loadDocument(file);
  try {
    if (pdf.getPageCount() > limits.pdfPages) throw overLimit('The PDF', `${limits.pdfPages} pages`);
    for (const wanted of pdfScales) {
      for (const page of pdf.pages()) {
        const { originalWidth, originalHeight } = page.getOriginalSize();
        checkPixels(originalWidth * originalHeight);
        const scale = Math.min(wanted, Math.sqrt(mostPagePixels / (originalWidth * originalHeight)));
        const { width, height, data } = await page.render({ scale, render: 'bitmap' });
        const pixels = new Uint8ClampedArray(data.buffer as ArrayBuffer, data.byteOffset, data.length);
        const code = await codeIn({ width, height, data: pixels, colorSpace: 'srgb' });
        if (code) return code;
      }
    }
    return undefined;
  } finally {
    pdf.destroy();
    library.destroy();
  }
}

function codeInImage(file: Uint8Array): Promise<Uint8Array | undefined> {
  const { width, height } = imageSize(file);
  checkPixels(width * height);
  return codeIn(file);
}

/** The content of the QR code in an image or PDF. */
export async function findCode(file: Uint8Array): Promise<Uint8Array> {
  checkSize('The file', file.length, limits.fileBytes);
  const type = pictureTypeOf(file) ?? '';
  const isPdf = type === 'application/pdf';
  if (!isPdf && !readable.has(type))
    throw new Problem('unsupported', 'This kind of picture cannot be read. Save it as PNG or JPEG.');
  let code: Uint8Array | undefined;
  try {
    code = await (isPdf ? codeInPdf(file) : codeInImage(file));
  } catch (error) {
    throw isProblem(error)
      ? error
      : malformed(isPdf ? 'The PDF is damaged or has a password.' : 'The picture is damaged.');
  }
  if (!code) throw new Problem('no-code-found', `No readable QR code was found in this ${isPdf ? 'PDF' : 'picture'}.`);
  return code;
}
