// QR contents: Claim 169 in its three dialects, and PixelPass.
import { unzipSync } from 'fflate';
import { decodeBase45, isBase45 } from '../../base/base45.ts';
import { asBuffer, fromUtf8, startsWith } from '../../base/bytes.ts';
import { cborToJson, decodeCbor, isCborMap } from '../../base/cbor.ts';
import { hasZlibHeader, inflate } from '../../base/inflate.ts';
import { checkSize, limits } from '../../base/limits.ts';
import { isProblem, malformed } from '../../base/problem.ts';
import { readByFormat } from '../formats/registry.ts';
import { notACredential, refusal } from '../refusal.ts';
import type { Bundle } from '../unverified.ts';
import { looksLikeToken, readToken } from './token.ts';

const isZip = (bytes: Uint8Array) => startsWith(bytes, 0x50, 0x4b, 0x03, 0x04);

function unzipCertificate(zip: Uint8Array): Uint8Array {
  let entry: Uint8Array | undefined;
  let taken = false;
  try {
    // fflate writes no further than the size that the entry declares.
    entry = unzipSync(zip, {
      filter({ name, originalSize }) {
        if (taken || name !== 'certificate.json') return false;
        checkSize('The code, once unpacked,', originalSize, limits.codeInflatedBytes);
        return (taken = true);
      },
    })['certificate.json'];
  } catch (error) {
    throw isProblem(error) ? error : malformed('The code is damaged or incomplete: it cannot be unpacked.');
  }
  if (!entry) throw notACredential('it is a ZIP archive with no certificate.json');
  return entry;
}

/**
 * Reads a code's content once it is unpacked.
 * Text is looked for before CBOR, because `d`, `e` and `{` can also start a CBOR item.
 */
export function readContent(content: Uint8Array, decryptionKeys: Uint8Array[], source?: string): Bundle[] {
  if (isZip(content)) return readToken(fromUtf8(unzipCertificate(content)));
  const text = asBuffer(content).toString('latin1');
  // Certify compresses the hex text of its CBOR.
  const bytes = /^[\da-f]+$/i.test(text) && text.length % 2 === 0 ? Buffer.from(text, 'hex') : content;
  if (bytes === content && /^\s*([{[]|eyJ)/.test(text)) return readToken(fromUtf8(content));
  const isCborText = bytes[0] === 0x78 || bytes[0] === 0x79 || bytes[0] === 0x7a;
  if ((bytes[0] ?? 0) < 0x80 && !isCborText) throw notACredential('it holds plain text');
  const value = decodeCbor(bytes);
  const code = { decryptionKeys, source: source ?? asBuffer(bytes).toString('hex') };
  const bundles = readByFormat((format) => format.fromCode?.(value, code) ?? format.fromCbor?.(value));
  if (bundles) return bundles;
  if (!isCborMap(value) && typeof value !== 'string') throw notACredential('it holds data of another kind');
  return readToken(cborToJson(value));
}

function unpack(text: string): Uint8Array {
  const packed = decodeBase45(text);
  // idpass can leave a COSE message uncompressed.
  if (startsWith(packed, 0xd2, 0x84) || startsWith(packed, 0xd8, 0x3d) || startsWith(packed, 0xd0, 0x83)) return packed;
  return inflate(hasZlibHeader(packed) ? 'zlib' : 'brotli', packed, limits.codeInflatedBytes, 'The code');
}

/** Shorter than any signed credential: a ticket number or a product's barcode. */
const shortestCode = 16;

export function readCode(bytes: Uint8Array, decryptionKeys: Uint8Array[]): Bundle[] {
  checkSize('The code', bytes.length, limits.codeBytes);
  if (isZip(bytes)) return readContent(bytes, decryptionKeys);
  const raw = asBuffer(bytes).toString();
  if (/^\s*INJI_OVP:\/\//i.test(raw)) {
    throw refusal(
      'online-link',
      'This code is a link to a web service, and holds no credential. Share it from the wallet app.',
    );
  }
  if (/^\s*(openid4vp|av):\/\//i.test(raw))
    throw notACredential("it is a door's own code, which is for a wallet to scan");
  if (/^\s*mdoc:(?!\/\/)/i.test(raw))
    throw notACredential("it is a phone's offer of an ID by Bluetooth, which only a running door can take");
  if (/^\s*https?:\/\//i.test(raw)) throw notACredential('it is a web link');
  // A space is a Base45 digit, and a Brotli code may start with one. None ends with one.
  const text = raw.replace(/[\r\n\t]/g, '').trimEnd();
  if (/^ *(d83d|d284|d083)[\da-f]+$/i.test(text)) return readContent(Buffer.from(text.trim()), decryptionKeys);
  if (looksLikeToken(raw)) return readToken(raw);
  if (text.length < shortestCode || !isBase45(text)) throw notACredential('it holds other text');
  // Spaces before a zlib code can only come from pasting.
  const code = /^ +(NCF|6BF|Y9F|V7F)/.test(text) ? text.trimStart() : text;
  return readContent(unpack(code), decryptionKeys, code);
}
