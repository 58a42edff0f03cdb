import type { GreyPicture } from './grey-picture.ts';

const grid = { columns: 32, rows: 18 };
/** More than a camera's noise, in more of the picture than a flickering lamp takes up. */
const least = { step: 24, share: 0.03 };

function samplesOf({ pixels, width, height }: GreyPicture): Uint8Array {
  return Uint8Array.from({ length: grid.columns * grid.rows }, (_, cell) => {
    const x = Math.floor((((cell % grid.columns) + 0.5) * width) / grid.columns);
    const y = Math.floor(((Math.floor(cell / grid.columns) + 0.5) * height) / grid.rows);
    return pixels[y * width + x] ?? 0;
  });
}

/** Returns a test of whether something has moved since the picture before. */
export function watchForMotion(): (picture: GreyPicture) => boolean {
  let before: Uint8Array | undefined;
  return (picture) => {
    const samples = samplesOf(picture);
    const changed = samples.filter((sample, cell) => Math.abs(sample - (before?.[cell] ?? sample)) > least.step);
    before = samples;
    return changed.length > least.share * samples.length;
  };
}
