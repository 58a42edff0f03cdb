import { create } from 'qrcode';

export interface Outline {
  text: string;
  /** Absent when the text is too long for any QR code. */
  drawing?: { side: number; path: string };
}

// ISO/IEC 18004 asks for four light modules on each side.
const quietZone = 4;

function draw(text: string): Outline['drawing'] {
  try {
    // A screen is never torn or smudged, so larger modules help a camera more than error correction does.
    const { size, data } = create(text, { errorCorrectionLevel: 'L' }).modules;
    const rows = Array.from({ length: size }, (_, y) => data.subarray(y * size, (y + 1) * size).join(''));
    const bar = (x: number, y: number, length: number) => `M${x + quietZone} ${y + quietZone}h${length}v1h-${length}z`;
    const bars = rows.flatMap((row, y) => Array.from(row.matchAll(/1+/g), (run) => bar(run.index, y, run[0].length)));
    return { side: size + 2 * quietZone, path: bars.join('') };
  } catch {
    return undefined;
  }
}

addEventListener('message', ({ data: text }: MessageEvent<string>) => {
  postMessage({ text, drawing: draw(text) } satisfies Outline);
});
