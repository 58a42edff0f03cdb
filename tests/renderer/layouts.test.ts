import { createHash } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { encodeBase45 } from '../../src/base/base45.ts';
import { looksLikeCredential, readKeystrokes } from '../../src/renderer/scanner/layouts.ts';
import { keystrokes, type Setup } from '../support/keyboards.ts';

/** As dense as a signed and compressed credential, and as short as the shortest. */
const codeFrom = (seed: number) =>
  encodeBase45(createHash('shake256', { outputLength: 200 }).update(String(seed)).digest());

const setups = (['us', 'french', 'german'] as const).flatMap((scanner) =>
  (['us', 'french', 'german', 'russian'] as const).flatMap((laptop) =>
    [false, true].map((capsLock): Setup => ({ scanner, laptop, capsLock })),
  ),
);

test.each(setups)('Base45 from a $scanner scanner on a $laptop laptop, Caps Lock $capsLock', (setup) => {
  for (let seed = 0; seed < 20; seed++) expect(readKeystrokes(keystrokes(codeFrom(seed), setup))).toBe(codeFrom(seed));
});

describe.each(setups.filter(({ scanner }) => scanner === 'us'))(
  'a US scanner on $laptop, Caps Lock $capsLock',
  (setup) => {
    test.each([
      'eyJhbGciOiJFZERTQSJ9.eyJpc3MiOiJ6eSJ9.Zy-z_Y0~WyJ6Il0~',
      'INJI_OVP://payload=Zy9z&x=1',
      '{"type":["Lazy"],"id":"urn:z-1"}',
    ])('reads %s', (text) => {
      expect(readKeystrokes(keystrokes(text, setup))).toBe(text);
    });
  },
);

test.each(setups)("a phone's ID code from a $scanner scanner on a $laptop laptop, Caps Lock $capsLock", (setup) => {
  for (let seed = 0; seed < 20; seed++) {
    const code = `mdoc:owBjMS4w${createHash('shake256', { outputLength: 110 }).update(String(seed)).digest('base64url')}`;
    expect(readKeystrokes(keystrokes(code, setup))).toBe(code);
    expect(looksLikeCredential(code)).toBe(true);
  }
});

test('a scanner that makes up for Caps Lock itself is read', () => {
  const code = codeFrom(1);
  const keys = keystrokes(code, { scanner: 'us', laptop: 'us' }).map((key) => ({
    ...key,
    capsLock: true,
    shift: key.shift && !key.code.startsWith('Key'),
  }));
  expect(readKeystrokes(keys)).toBe(code);
});

test('leading and doubled spaces are kept, since space is a Base45 digit', () => {
  const code = ` A  B${codeFrom(2)}`;
  expect(readKeystrokes(keystrokes(code, { scanner: 'us', laptop: 'french' }))).toBe(code);
});

test('only a credential is taken out of a text field', () => {
  expect(looksLikeCredential(codeFrom(3))).toBe(true);
  expect(looksLikeCredential('123456789012')).toBe(false);
  expect(looksLikeCredential(`https://issuer.example/${'a'.repeat(100)}`)).toBe(false);
});
