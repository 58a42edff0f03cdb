// Portraits for sample passes, drawn from ellipses so that no real person's face is shipped.
import type { Pixels } from '../../media/image/codecs.ts';

export interface Looks {
  skin: number;
  hair: number;
  shirt: number;
  backdrop: number;
  longHair?: boolean;
  beard?: boolean;
}

/** Colour, centre and radii, on a canvas of 100 by 125. */
type Ellipse = [colour: number, x: number, y: number, radiusX: number, radiusY: number];

const scale = 2;
const darker = (colour: number) => colour - ((colour >> 3) & 0x1f1f1f);

function shapesOf({ skin, hair, shirt, longHair, beard }: Looks): Ellipse[] {
  const pair = (colour: number, apart: number, y: number, radiusX: number, radiusY: number): Ellipse[] => [
    [colour, 50 - apart, y, radiusX, radiusY],
    [colour, 50 + apart, y, radiusX, radiusY],
  ];
  const whiskers: Ellipse[] = [
    [hair, 50, 70, 23, 20],
    [skin, 50, 59, 23.5, 13],
  ];
  return [
    longHair ? [hair, 50, 60, 35, 46] : [hair, 50, 43, 28, 28],
    [shirt, 50, 130, 46, 34],
    [darker(skin), 50, 90, 11, 15],
    ...pair(darker(skin), 24, 58, 4, 6),
    [skin, 50, 57, 24, 31],
    ...(beard ? whiskers : []),
    [hair, 43, 30, 20, 10],
    [hair, 63, 32, 12, 9],
    ...pair(hair, 10, 48, 5.5, 1.4),
    ...pair(0x261c1a, 10, 55, 2.8, 3.2),
    [darker(skin), 50, 65, 3.5, 2.6],
    [0xffffff, 50, 75, 8, 4.5],
    [beard ? hair : skin, 50, 72.5, 10, 2.8],
  ];
}

export function drawFace(looks: Looks): Pixels {
  const [width, height] = [100 * scale, 125 * scale];
  const shapes = shapesOf(looks);
  const data = Buffer.alloc(width * height * 4, 255);
  for (let at = 0; at < width * height; at++) {
    const [x, y] = [(at % width) / scale, at / width / scale];
    const top = shapes.findLast((shape) => ((x - shape[1]) / shape[3]) ** 2 + ((y - shape[2]) / shape[4]) ** 2 <= 1);
    data.writeUIntBE(top?.[0] ?? looks.backdrop, at * 4, 3);
  }
  return { width, height, data };
}
