// A 720p film of visitors who each bring a code into view by hand, for Chromium's fake camera. It is drawn, not filmed.
import { appendFileSync, writeFileSync } from 'node:fs';
import { create } from 'qrcode';

const [width, height, framesPerSecond] = [1280, 720, 30];
const [ink, paper, room] = [50, 205, 110];
const [emptyFrames, heldFrames] = [15, 39];
const exposureSeconds = 1 / 60;
const pixelsPerModule = 4.2;
const reach = 330;
/** When, within the exposure, and where, within the lens's blur, each of a pixel's samples is taken. */
const samples = [0, 1, 2, 3, 4, 5].map((at) => ({ when: at / 5, x: Math.cos(at * 2.1), y: Math.sin(at * 2.1 + at) }));

/** The top left corner is this much brighter for each next visitor, and black with none in view. */
export const markerStep = 40;

/** A hand that swings in, settles within half a second, and never stops trembling. */
function poseAt(seconds: number, visitor: number) {
  const swing = Math.exp(-seconds / 0.12);
  const tremor = (hertz: number) => Math.sin(2 * Math.PI * hertz * seconds + visitor * hertz);
  const angle = 0.1 * (visitor - 1.5) + 0.1 * swing + 0.008 * tremor(3);
  return {
    x: width / 2 + 120 * swing + 6 * tremor(2) + 1.5 * tremor(9),
    y: height / 2 + 25 * swing + 5 * tremor(1.5) + 1.5 * tremor(8),
    cos: Math.cos(angle) / pixelsPerModule,
    sin: Math.sin(angle) / pixelsPerModule,
    defocus: 1 + 1.5 * swing,
  };
}

function drawCode(luma: Buffer, { size, data }, seconds: number, visitor: number) {
  const poses = samples.map(({ when, x, y }) => {
    const pose = poseAt(seconds + when * exposureSeconds, visitor);
    return { ...pose, x: pose.x + x * pose.defocus, y: pose.y + y * pose.defocus };
  });
  const left = Math.round(poses[0].x) - reach;
  let noise = 1 + Math.round(seconds * 1000);
  for (let y = height / 2 - reach; y < height / 2 + reach; y++) {
    for (let x = left; x < left + 2 * reach; x++) {
      let sum = 0;
      for (const pose of poses) {
        const column = Math.floor((x - pose.x) * pose.cos + (y - pose.y) * pose.sin + size / 2);
        const row = Math.floor((y - pose.y) * pose.cos - (x - pose.x) * pose.sin + size / 2);
        sum += column >= 0 && column < size && row >= 0 && row < size && data[row * size + column] ? ink : paper;
      }
      noise = (Math.imul(noise, 1_103_515_245) + 12_345) | 0;
      luma[y * width + x] = sum / poses.length + (noise >> 28);
    }
  }
}

export function writeClip(path: string, codes: string[]) {
  writeFileSync(path, `YUV4MPEG2 W${width} H${height} F${framesPerSecond}:1 Ip A1:1 C420jpeg\n`);
  const grey = Buffer.alloc((width * height) / 2, 128);
  for (const [visitor, code] of codes.entries()) {
    const { modules } = create(code, { errorCorrectionLevel: 'L', version: 23 });
    for (let frame = -emptyFrames; frame < heldFrames; frame++) {
      const luma = Buffer.alloc(width * height, room);
      if (frame >= 0) drawCode(luma, modules, frame / framesPerSecond, visitor);
      for (let y = 0; y < 8; y++) luma.fill(frame < 0 ? 0 : markerStep * (visitor + 1), y * width, y * width + 8);
      appendFileSync(path, Buffer.concat([Buffer.from('FRAME\n'), luma, grey]));
    }
  }
}
