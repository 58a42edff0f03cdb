import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatCode, parseCode } from '../../../src/protocols/vailix/code.ts';
import { advertisedPrefix } from '../../../src/protocols/vailix/gatt.ts';
import { identityAt, readValue } from '../../../src/protocols/vailix/identity.ts';
import { decryptMetadata, encryptMetadata } from '../../../src/protocols/vailix/reports/metadata.ts';
import { pageReader } from '../../../src/protocols/vailix/reports/page.ts';
import { damagedBytes, damagedText, fuzz, orRefusal } from '../../support/fuzz.ts';
import { encodePage } from '../../contacts/report-server.ts';

const identity = identityAt('key', 900_000, 0);
const isHex = (text, digits) => new RegExp(`^[0-9a-f]{${digits}}$`).test(text);

function readPage(bytes, step) {
  const entries = [];
  const reader = pageReader((entry) => entries.push(entry));
  for (let at = 0; at < bytes.length; at += step) reader.push(bytes.subarray(at, at + step));
  reader.end();
  return entries;
}

test('a code gives a well-formed identity, or is refused', () =>
  fuzz(damagedText(formatCode(identity, 1767225600000)), async (text) => {
    const code = await orRefusal(() => parseCode(text));
    return !code || (isHex(code.rpi, 32) && isHex(code.metadataKey, 64) && Number.isSafeInteger(code.timestamp));
  }));

test('what comes over the air gives well-formed hex, or nothing', () =>
  fuzz(fc.oneof(fc.uint8Array({ maxLength: 33, size: 'max' }), damagedBytes(Buffer.from(identity.rpi))), (bytes) => {
    const [rpi, prefix] = [readValue(bytes, 16), advertisedPrefix({ serviceData: { service: bytes } }, 'service')];
    return (!rpi || isHex(rpi, 32)) && (!prefix || isHex(prefix, 16));
  }));

test('a page gives its entries, wherever the stream is cut', () => {
  const rpi = fc.uint8Array({ minLength: 16, maxLength: 16 }).map((bytes) => Buffer.from(bytes).toString('hex'));
  const entry = fc.record({ rpi, reportedAt: fc.nat(), metadata: fc.string() });
  return fuzz(fc.tuple(fc.array(entry), fc.integer({ min: 1, max: 90 })), ([entries, step]) => {
    expect(readPage(encodePage(entries), step)).toEqual(entries);
  });
});

test('a damaged page gives entries with real dates, or is refused', () => {
  const page = encodePage([1, 2].map((reportedAt) => ({ rpi: identity.rpi, reportedAt, metadata: 'a:b:c' })));
  return fuzz(damagedBytes(page), async (bytes) => {
    const entries = (await orRefusal(() => readPage(bytes, 16))) ?? [];
    return entries.every(({ rpi, reportedAt }) => isHex(rpi, 32) && new Date(reportedAt).getTime() >= 0);
  });
});

test('damaged metadata gives what was encrypted, or nothing', () =>
  fuzz(damagedText(encryptMetadata({ level: 2 }, identity.metadataKey, Buffer.alloc(12))), (text) => {
    expect(decryptMetadata(text, identity.metadataKey) ?? { level: 2 }).toEqual({ level: 2 });
  }));
