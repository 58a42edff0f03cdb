import { create } from 'qrcode';

const [width, height] = [1280, 720];
// The contrast of paper under indoor light.
const [ink, paper] = [40, 215];

/** A one-frame Y4M film, which Chromium loops as its camera: a code held up at four pixels a module. */
export function filmOf(text: string): Buffer {
  const luma = Buffer.alloc(width * height, paper);
  const modules = create(text, { errorCorrectionLevel: 'L' }).modules;
  const side = modules.size * 4;
  for (let y = 0; y < side; y++) {
    for (let x = 0; x < side; x++) {
      if (modules.get(y >> 2, x >> 2)) luma[(y + (height - side) / 2) * width + x + (width - side) / 2] = ink;
    }
  }
  const header = `YUV4MPEG2 W${width} H${height} F5:1 Ip A1:1 C420jpeg\nFRAME\n`;
  return Buffer.concat([Buffer.from(header), luma, Buffer.alloc(luma.length / 2, 128)]);
}

/** Chromium reads the film each time that the camera is opened. */
export const cameraArgs = (filmPath: string) => [
  '--use-fake-ui-for-media-stream',
  '--use-fake-device-for-media-stream',
  `--use-file-for-fake-video-capture=${filmPath}`,
];
