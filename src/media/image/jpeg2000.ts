// ID documents carry their portraits as JPEG 2000, which no browser shows.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { PNG } from 'pngjs';
import { asBuffer } from '../../base/bytes.ts';

interface Decoder {
  getEncodedBuffer(length: number): Uint8Array;
  decode(): void;
  getFrameInfo(): { width: number; height: number; bitsPerSample: number; componentCount: number };
  getDecodedBuffer(): Uint8Array;
  delete(): void;
}

type LoadCodec = (options: object) => Promise<{ J2KDecoder: new () => Decoder }>;

const mostPixels = 4_000_000;
const loadModule = createRequire(import.meta.url);
let codec: ReturnType<LoadCodec> | undefined;

function loadCodec() {
  const wasmBinary = readFileSync(loadModule.resolve('@cornerstonejs/codec-openjpeg/decodewasm'));
  const silent = () => undefined;
  return (loadModule('@cornerstonejs/codec-openjpeg/decodewasmjs') as LoadCodec)({
    wasmBinary,
    print: silent,
    printErr: silent,
  });
}

/** From the SIZ segment, which follows the start of the codestream. */
function declaredPixels(bytes: Buffer): number {
  const at = bytes.indexOf(Buffer.of(0xff, 0x4f, 0xff, 0x51));
  return at < 0 || at + 16 > bytes.length ? Infinity : bytes.readUInt32BE(at + 8) * bytes.readUInt32BE(at + 12);
}

/** Undefined for a picture that is damaged, huge, or deeper than 8 bits: the credential is then shown without it. */
export async function jpeg2000ToPng(bytes: Uint8Array): Promise<Buffer | undefined> {
  if (declaredPixels(asBuffer(bytes)) > mostPixels) return undefined;
  const decoder = new (await (codec ??= loadCodec())).J2KDecoder();
  try {
    decoder.getEncodedBuffer(bytes.length).set(bytes);
    decoder.decode();
    const { width, height, bitsPerSample, componentCount } = decoder.getFrameInfo();
    const data = Buffer.from(decoder.getDecodedBuffer());
    const colorType = ({ 1: 0, 3: 2, 4: 6 } as const)[componentCount as 1 | 3 | 4] as 0 | 2 | 6 | undefined;
    if (colorType === undefined || bitsPerSample !== 8 || data.length === 0) return undefined;
    const options = {
      colorType,
      inputColorType: colorType,
      inputHasAlpha: colorType === 6,
      deflateLevel: 1,
      filterType: 1,
    };
    return PNG.sync.write(Object.assign(new PNG(), { width, height, data }), options);
  } catch {
    return undefined;
  } finally {
    decoder.delete();
  }
}
