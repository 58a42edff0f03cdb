import { Problem } from '../base/problem.ts';
import { decodeImage, encodeWebp, type Pixels } from '../media/image/codecs.ts';

const largestFace = 1000;
const aspect = 4 / 5;
const smallestPhoto = 32;

/** Width and WebP quality, best first. At these sizes a face gains more from pixels than from quality. */
const ladder = [
  [96, 60],
  [96, 40],
  [88, 30],
  [80, 25],
  [72, 20],
  [64, 20],
  [56, 15],
  [48, 15],
  [40, 10],
  [32, 5],
] as const;

/** The largest 4:5 part: centred, but near the top of a tall photo, where the head is. */
function portraitArea({ width, height }: Pixels) {
  const cropWidth = Math.min(width, height * aspect);
  return { left: (width - cropWidth) / 2, top: (height - cropWidth / aspect) / 4, width: cropWidth };
}

/** Crops and scales, averaging each pixel's area, on white where the photo is transparent. */
function portrait(photo: Pixels, width: number): Pixels {
  const area = portraitArea(photo);
  const height = Math.round(width / aspect);
  const step = area.width / width;
  const span = (start: number, at: number, end: number) => {
    const from = Math.min(Math.floor(start + at * step), end - 1);
    return [from, Math.min(Math.max(Math.floor(start + (at + 1) * step), from + 1), end)] as const;
  };
  const data = new Uint8ClampedArray(width * height * 4).fill(255);
  for (let y = 0; y < height; y++) {
    const [top, bottom] = span(area.top, y, photo.height);
    for (let x = 0; x < width; x++) {
      const [left, right] = span(area.left, x, photo.width);
      for (let channel = 0; channel < 3; channel++) {
        let ink = 0;
        for (let row = top; row < bottom; row++) {
          for (let at = (row * photo.width + left) * 4; at < (row * photo.width + right) * 4; at += 4) {
            ink += (255 - (photo.data[at + channel] ?? 0)) * (photo.data[at + 3] ?? 0);
          }
        }
        data[(y * width + x) * 4 + channel] = 255 - ink / 255 / ((bottom - top) * (right - left));
      }
    }
  }
  return { width, height, data };
}

/** A photo as WebP portraits of under 1 KB, ever smaller. Each is made only when the one before did not fit. */
export async function* shrinkingFaces(photo: Uint8Array | Pixels): AsyncGenerator<Buffer> {
  const pixels = photo instanceof Uint8Array ? await decodeImage(photo) : photo;
  if (Math.min(pixels.width, pixels.height) < smallestPhoto) {
    throw new Problem('bad-photo', `The photo is too small: it needs ${smallestPhoto} pixels each way.`);
  }
  const source = portrait(pixels, 288);
  for (const [width, quality] of ladder) {
    const face = await encodeWebp(portrait(source, width), quality);
    if (face.length < largestFace) yield face;
  }
}
