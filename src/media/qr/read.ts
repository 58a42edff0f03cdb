import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { prepareZXingModule, readBarcodes } from 'zxing-wasm/reader';
import { pictureTypeOf } from '../image/type.ts';
import { checkSize, limits } from '../../base/limits.ts';
import { viewsOfImage, viewsOfPdf, type View } from './picture-views.ts';
import { isProblem, malformed, Problem } from '../../base/problem.ts';

// Left alone, the library would fetch its WebAssembly from a CDN.
const wasm = readFileSync(createRequire(import.meta.url).resolve('zxing-wasm/reader/zxing_reader.wasm'));
prepareZXingModule({ overrides: { wasmBinary: new Uint8Array(wasm).buffer } });

const readable = new Set(['image/png', 'image/jpeg', 'image/webp', 'image/gif', 'image/bmp']);

const longestFirst = (one: Uint8Array, other: Uint8Array) => other.length - one.length;

async function codesIn(view: View): Promise<Uint8Array[]> {
  // The reader uses only the size and the bytes of an ImageData, which Node does not have.
  const codes = await readBarcodes(view as Uint8Array | ImageData, { formats: ['QRCode'], maxNumberOfSymbols: 64 });
  return codes.flatMap(({ isValid, bytes }) => (isValid ? [bytes] : [])).sort(longestFirst);
}

/** The content of the first QR code in an image or PDF that `isWanted`, or failing that of the longest. */
export async function findCode(file: Uint8Array, isWanted: (code: Uint8Array) => boolean): Promise<Uint8Array> {
  checkSize('The file', file.length, limits.fileBytes);
  const type = pictureTypeOf(file) ?? '';
  const isPdf = type === 'application/pdf';
  if (!isPdf && !readable.has(type))
    throw new Problem('unsupported', 'This kind of picture cannot be read. Save it as PNG or JPEG.');
  const others: Uint8Array[] = [];
  try {
    for await (const view of isPdf ? viewsOfPdf(file) : viewsOfImage(file)) {
      const codes = await codesIn(view);
      const wanted = codes.find(isWanted);
      if (wanted) return wanted;
      others.push(...codes);
    }
  } catch (error) {
    if (isProblem(error)) throw error;
    if (!others.length) throw malformed(isPdf ? 'The PDF is damaged or has a password.' : 'The picture is damaged.');
  }
  const [longest] = others.sort(longestFirst);
  if (longest) return longest;
  throw new Problem('no-code-found', `No readable QR code was found in this ${isPdf ? 'PDF' : 'picture'}.`);
}
