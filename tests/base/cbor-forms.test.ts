import { expect, test } from 'vitest';
import { cborToJson, decodeCbor } from '../../src/base/cbor.ts';
import { cbor, tagged } from '../support/issuers/cbor.ts';

const hex = (text: string) => Buffer.from(text.replaceAll(' ', ''), 'hex');

test.each([
  ['a URI', cbor(tagged(32, 'https://town.example')), 'https://town.example'],
  ['a typed array', cbor(tagged(64, Buffer.of(1, 2, 3))), 'AQID'],
  ['an unknown tag, twice', cbor([tagged(55799, tagged(4711, { a: 1 })), 2]), [{ a: 1 }, 2]],
  ['a time with an offset', cbor(tagged(0, '2008-06-11T00:00:00+02:00')), '2008-06-11T00:00:00+02:00'],
  ['a time with no offset', cbor(tagged(0, '2008-06-11T00:00:00')), '2008-06-11T00:00:00'],
  ['a time in UTC', cbor(tagged(0, '2008-06-11T00:00:00Z')), '2008-06-11T00:00:00.000Z'],
  ['a day that does not exist', cbor(tagged(0, '2008-02-30T00:00:00Z')), '2008-02-30T00:00:00Z'],
  // The examples of RFC 8943 and of RFC 8949, appendix A.
  ['a count of days', hex('d864 3929b3'), '1940-10-09'],
  ['a big number', hex('c2 49 010000000000000000'), '18446744073709551616'],
  ['a decimal fraction', hex('c4 82 21 196ab3'), 273.15],
  ['bytes in chunks', hex('5f 420102 43030405 ff'), 'AQIDBAU'],
  ['text in chunks', hex('7f 657374726561 646d696e67 ff'), 'streaming'],
  ['a key in chunks', hex('a1 7f 6161 6162 ff 01'), { ab: 1 }],
])('CBOR may hold %s', (_, bytes, json) => expect(cborToJson(decodeCbor(bytes))).toEqual(json));

test.each([
  ['a key twice, once in chunks', 'a2 7f 6161 6162 ff 01 626162 02', 'same key twice'],
  ['a chunk of another type', '5f 6161 ff', 'chunk of another type'],
  ['chunks in chunks', '5f 5f ff ff', 'indefinite'],
  ['chunks with no end', '5f 4101', 'cut short'],
  ['a reference to another value', 'd81d 00', 'tag 29'],
  ['an enormous number', `c2 58ff ${'01'.repeat(255)}`, 'too long'],
  ['a day beyond the calendar', 'd864 1b00ffffffffffffff', 'out of range'],
  ['chunks beyond number', `5f ${'40'.repeat(50_001)} ff`, 'over the limit'],
])('CBOR may not hold %s', (_, bytes, cause) => expect(() => decodeCbor(hex(bytes))).toThrow(cause));
