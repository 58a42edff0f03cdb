import { prepareZXingModule, readBarcodes } from 'zxing-wasm/reader';
import wasmUrl from 'zxing-wasm/reader/zxing_reader.wasm?url';
import type { DecodedFrame, FrameToDecode } from './frames.ts';
import { greyPictureOf, toPgm } from './grey-picture.ts';
import { watchForMotion } from './motion.ts';
import { sharpen } from './sharpen.ts';

// By default the library fetches its WebAssembly from a CDN.
prepareZXingModule({ overrides: { locateFile: () => wasmUrl } });

const hasMoved = watchForMotion();

async function decode({ frame, sharpened }: FrameToDecode): Promise<DecodedFrame> {
  const picture = await greyPictureOf(frame).finally(() => frame.close());
  // The door's own codes and a ticket's links may be in the picture beside the credential.
  const codes = await readBarcodes(toPgm(sharpened ? sharpen(picture) : picture), {
    formats: ['QRCode'],
    maxNumberOfSymbols: 16,
    returnErrors: true,
  });
  const read = codes.filter((code) => code.isValid).map((code) => code.bytes);
  return { codes: read, hasUnreadCode: read.length < codes.length, hasMoved: hasMoved(picture) };
}

addEventListener('message', ({ data }: MessageEvent<FrameToDecode>) => {
  decode(data).then((decoded) => postMessage(decoded), reportError);
});
