import { prepareZXingModule, readBarcodes } from 'zxing-wasm/reader';
import wasmUrl from 'zxing-wasm/reader/zxing_reader.wasm?url';
import type { DecodedFrame } from './frames.ts';

// By default the library fetches its WebAssembly from a CDN.
prepareZXingModule({ overrides: { locateFile: () => wasmUrl } });

const canvas = new OffscreenCanvas(1, 1);
const context = canvas.getContext('2d', { willReadFrequently: true });

async function decode(frame: ImageBitmap): Promise<DecodedFrame> {
  if (!context) throw new Error('There is no canvas to draw camera frames on.');
  const { width, height } = frame;
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  context.drawImage(frame, 0, 0);
  frame.close();
  // The door's own codes and a ticket's links may be in the picture beside the credential.
  const codes = await readBarcodes(context.getImageData(0, 0, width, height), {
    formats: ['QRCode'],
    maxNumberOfSymbols: 16,
    returnErrors: true,
  });
  const read = codes.filter((code) => code.isValid).map((code) => code.bytes);
  return { codes: read, hasUnreadCode: read.length < codes.length };
}

addEventListener('message', ({ data }: MessageEvent<ImageBitmap>) => {
  decode(data).then((decoded) => postMessage(decoded), reportError);
});
