/** One byte of brightness for each pixel, row by row. */
export interface GreyPicture {
  pixels: Uint8Array | Uint8ClampedArray;
  width: number;
  height: number;
}

/** What cameras deliver. Their first plane is the brightness, so no colour need be worked out. */
const planarFormats = new Set<VideoPixelFormat | null>(['I420', 'I420A', 'I422', 'I444', 'NV12']);

let canvas: OffscreenCanvas | undefined;

function throughCanvas(frame: VideoFrame): GreyPicture {
  const { displayWidth: width, displayHeight: height } = frame;
  if (canvas?.width !== width || canvas.height !== height) canvas = new OffscreenCanvas(width, height);
  const context = canvas.getContext('2d', { willReadFrequently: true });
  if (!context) throw new Error('There is no canvas to draw camera frames on.');
  context.drawImage(frame, 0, 0);
  const { data } = context.getImageData(0, 0, width, height);
  const pixels = new Uint8Array(width * height);
  for (let at = 0; at < pixels.length; at++)
    pixels[at] = ((data[4 * at] ?? 0) + 2 * (data[4 * at + 1] ?? 0) + (data[4 * at + 2] ?? 0)) >> 2;
  return { pixels, width, height };
}

export async function greyPictureOf(frame: VideoFrame): Promise<GreyPicture> {
  if (!planarFormats.has(frame.format) || !frame.visibleRect) return throughCanvas(frame);
  const { width, height } = frame.visibleRect;
  const planes = new Uint8Array(frame.allocationSize());
  await frame.copyTo(planes);
  return { pixels: planes.subarray(0, width * height), width, height };
}

/** Netpbm's PGM, the one form in which the reader takes grey pixels as they are. */
export function toPgm({ pixels, width, height }: GreyPicture): Uint8Array<ArrayBuffer> {
  const head = new TextEncoder().encode(`P5 ${width} ${height} 255\n`);
  const file = new Uint8Array(head.length + pixels.length);
  file.set(head);
  file.set(pixels, head.length);
  return file;
}
