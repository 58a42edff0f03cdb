import { deflateSync } from 'node:zlib';
import { encodeBase45 } from '../base/base45.ts';
import { encodeCbor } from '../base/cbor.ts';
import type { JsonObject } from '../base/json.ts';
import { WalletError } from './errors.ts';

/** What QR version 40 holds at error correction level L. */
const longestCode = 4296;

/** A whole credential as the text of one QR code, as MOSIP's PixelPass writes it. */
export function toPixelPass(credential: JsonObject | string): string {
  const text = encodeBase45(deflateSync(encodeCbor(credential), { level: 9 }));
  if (text.length > longestCode) {
    throw new WalletError(
      'NoCode',
      `This credential is too large for a QR code (${text.length} characters of ${longestCode}).`,
    );
  }
  return text;
}
