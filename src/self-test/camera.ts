import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { qrSymbol } from '../media/qr/write.ts';
import { insist, type Check } from './check.ts';

const [width, height, scale] = [1280, 720, 4];
// The contrast of paper under indoor light.
const [ink, paper] = [40, 215];

/** A one-frame Y4M film of a code that is held up, which Chromium loops. */
function filmOf(code: string): Buffer {
  const luma = Buffer.alloc(width * height, paper);
  const { size, runs } = qrSymbol(code);
  const corner = ((height - size * scale) / 2) * width + (width - size * scale) / 2;
  for (const { x, y, length } of runs) {
    for (let line = 0; line < scale; line++) {
      const start = corner + (y * scale + line) * width + x * scale;
      luma.fill(ink, start, start + length * scale);
    }
  }
  const header = `YUV4MPEG2 W${width} H${height} F5:1 Ip A1:1 C420jpeg\nFRAME\n`;
  return Buffer.concat([Buffer.from(header), luma, Buffer.alloc(luma.length / 2, 128)]);
}

const filmIn = (folder: string) => join(folder, 'camera.y4m');

/** Chromium's switches for a camera that shows the film. It reads the file when the camera is opened. */
export const fakeCameraSwitches = (folder: string) =>
  Object.entries({ 'use-fake-device-for-media-stream': '', 'use-file-for-fake-video-capture': filmIn(folder) });

export interface TestWindow {
  /** Rejects if the window fails. */
  shown: Promise<unknown>;
  close(): void | Promise<void>;
}

export const cameraCheck = (open: ((url: string) => TestWindow) | undefined): Check => ({
  id: 'window',
  title: 'Window',
  async run(door) {
    if (!open) return { skipped: 'No Chromium, Chrome or Edge is installed.' };
    await writeFile(filmIn(door.folder), filmOf((await door.passOf('valid')).code));
    await door.call('station.changePreferences', { sound: false });
    const window = open(`${door.host.consoleUrl}&screen=door`);
    try {
      const { verdict } = await door.checkInAfter(() => window.shown);
      insist(verdict.decision === 'accept', `A valid pass was not accepted. ${verdict.reasons[0]?.message ?? ''}`);
      return 'The door screen opens, and reads a pass from a pretend camera.';
    } finally {
      await window.close();
    }
  },
});
