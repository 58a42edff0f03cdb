import { crlToPem, parseCrls } from '../credentials/status/crl.ts';
import { readListCwt } from '../credentials/status/cwt.ts';
import { asBuffer, decodeTextFile, startsWith, toBase64Url } from '../base/bytes.ts';
import { isTime } from '../crypto/der.ts';
import { readSigned } from '../crypto/x509/signed.ts';

/** COSE_Sign1 with tag 18, inside CWT's tag 61, or bare. */
const isCwt = (bytes: Uint8Array) =>
  startsWith(bytes, 0xd2, 0x84) || startsWith(bytes, 0xd8, 0x3d) || startsWith(bytes, 0x84);
/** A SEQUENCE of 128 bytes or more, which no text starts with. */
const isDer = (bytes: Uint8Array) => bytes[0] === 0x30 && [0x81, 0x82, 0x83].includes(bytes[1] ?? 0);

/** Binary data as people paste it. */
function decodePasted(text: string): Buffer | undefined {
  const compact = text.replace(/\s/g, '');
  if (/^[\da-f]+$/i.test(compact)) return Buffer.from(compact, 'hex');
  return /^[\w+/-]+=*$/.test(compact) ? Buffer.from(compact, 'base64') : undefined;
}

const hasPemCrl = (text: string) => text.includes('-----BEGIN X509 CRL') && !text.trimStart().startsWith('{');

const crlText = (pem: string) =>
  parseCrls(pem)
    .map(({ der }) => crlToPem(der))
    .join('');

/** A CRL or a CWT in the text form in which it is stored. Undefined for any other file; throws for a damaged one. */
export function signedListIn(file: Uint8Array): string | undefined {
  const text = isCwt(file) || isDer(file) ? undefined : decodeTextFile(file);
  if (text && hasPemCrl(text)) return crlText(text);
  const bytes = text === undefined ? asBuffer(file) : decodePasted(text);
  if (bytes && isDer(bytes)) return crlText(crlToPem(bytes));
  if (!bytes || !isCwt(bytes)) return undefined;
  const content = toBase64Url(bytes);
  readListCwt(content);
  return content;
}

/** Unlike a certificate or a key, a CRL has a date among its outermost fields. */
export function isCrlFile(file: Uint8Array): boolean {
  if (!isDer(file)) {
    const text = decodeTextFile(file) ?? '';
    return hasPemCrl(text) && !text.includes('-----BEGIN CERTIFICATE');
  }
  try {
    return readSigned(asBuffer(file)).fields.some(isTime);
  } catch {
    return false;
  }
}
