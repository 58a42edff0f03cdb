import type { GreyPicture } from './grey-picture.ts';

/** About the width of a module of the densest code that can be read, which is what blur wipes out first. */
const radius = 3;

/** An unsharp mask. Many laptop cameras cannot focus, and a moving hand smears the rest. */
export function sharpen({ pixels, width, height }: GreyPicture): GreyPicture {
  const sharp = new Uint8ClampedArray(pixels);
  const down = radius * width;
  for (let at = down; at < pixels.length - down; at++) {
    const around =
      (pixels[at - radius] ?? 0) + (pixels[at + radius] ?? 0) + (pixels[at - down] ?? 0) + (pixels[at + down] ?? 0);
    sharp[at] = 3 * (pixels[at] ?? 0) - (around >> 1);
  }
  return { pixels: sharp, width, height };
}
