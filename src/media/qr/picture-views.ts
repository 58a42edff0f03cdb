// The ways to look at a picture or PDF for a code, the likeliest first. Each is made only when it is asked for.
import { imageSize } from 'image-size';
import { pictureTypeOf } from '../image/type.ts';
import { limits, overLimit } from '../../base/limits.ts';
import { decodePixels, type Pixels } from '../image/pixels.ts';
import { black, bmpOnWhite, gifOnWhite, hasTransparency, laidOn, white } from '../image/transparency.ts';

/** Pixels, or a file that the QR reader decodes itself. */
export type View = Pixels | Uint8Array;

/** 144 dpi reads what wallets export. The finer passes are for codes printed small, and take longer. */
const pdfPasses = [
  { scale: 2, pages: limits.pdfPages, pixels: 10_000_000 },
  { scale: 4, pages: limits.pdfPages, pixels: 10_000_000 },
  { scale: 6, pages: 2, pixels: 20_000_000 },
];
const mostPixelsToEnlarge = 4_200_000;

function checkPixels(pixels: number): void {
  if (pixels > limits.imagePixels) throw overLimit('The picture', `${limits.imagePixels / 1e6} megapixels`);
}

export async function* viewsOfPdf(file: Uint8Array): AsyncGenerator<View> {
  const library = await (await import('@hyzyla/pdfium')).PDFiumLibrary.init();
  const pdf = await library.loadDocument(file);
  try {
    const pageCount = pdf.getPageCount();
    if (pageCount > limits.pdfPages) throw overLimit('The PDF', `${limits.pdfPages} pages`);
    for (const { scale, pages, pixels } of pdfPasses) {
      for (let index = 0; index < Math.min(pages, pageCount); index++) {
        const page = pdf.getPage(index);
        const { originalWidth, originalHeight } = page.getOriginalSize();
        const area = originalWidth * originalHeight;
        checkPixels(area);
        yield await page.render({ scale: Math.min(scale, Math.sqrt(pixels / area)), render: 'bitmap' });
      }
    }
  } finally {
    pdf.destroy();
    library.destroy();
  }
}

/** Twice the size, interpolated: in a screenshot a module may be under two pixels, with its edges between them. */
function enlarged({ width, height, data }: Pixels): Pixels {
  const larger = new Uint8ClampedArray(data.length * 4);
  const green = (x: number, y: number) => data[(Math.min(y, height - 1) * width + Math.min(x, width - 1)) * 4 + 1] ?? 0;
  for (let y = 0, at = 0; y < height * 2; y++) {
    for (let x = 0; x < width * 2; x++, at += 4) {
      const [left, right, top, bottom] = [x >> 1, (x + 1) >> 1, y >> 1, (y + 1) >> 1];
      const grey = (green(left, top) + green(right, top) + green(left, bottom) + green(right, bottom)) / 4;
      larger[at] = larger[at + 1] = larger[at + 2] = grey;
    }
  }
  return { width: width * 2, height: height * 2, data: larger };
}

export async function* viewsOfImage(file: Uint8Array): AsyncGenerator<View> {
  const { width, height } = imageSize(file);
  checkPixels(width * height);
  const type = pictureTypeOf(file);
  const onWhite = type === 'image/gif' ? gifOnWhite(file) : type === 'image/bmp' ? bmpOnWhite(file) : undefined;
  if (onWhite) yield onWhite;
  if (type !== 'image/webp') yield file;
  const isSmall = width * height <= mostPixelsToEnlarge;
  if (type === 'image/jpeg' && !isSmall) return;

  const pixels = await decodePixels(file);
  if (!pixels) return;
  const isTransparent = hasTransparency(pixels);
  const opaque = isTransparent ? laidOn(white, pixels) : pixels;
  if (isTransparent || type === 'image/webp') yield opaque;
  // A dark theme draws a white code.
  if (isTransparent) yield laidOn(black, pixels);
  if (isSmall) yield enlarged(opaque);
}
