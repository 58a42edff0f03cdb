import fc from 'fast-check';
import { expect, test } from 'vitest';
import { encodeBase45 } from '../../src/base/base45.ts';
import { readKeystrokes } from '../../src/renderer/scanner/layouts.ts';
import { fuzz } from '../support/fuzz.ts';
import { keystrokes } from '../support/keyboards.ts';

// As dense as a signed and compressed credential, and as short as the shortest.
const codes = fc.noBias(fc.uint8Array({ minLength: 200, maxLength: 200 })).map((bytes) => encodeBase45(bytes));
const setups = fc.record({
  scanner: fc.constantFrom('us', 'french', 'german'),
  laptop: fc.constantFrom('us', 'french', 'german', 'russian'),
  capsLock: fc.boolean(),
});

test('a Base45 code is read whatever the scanner, the laptop and Caps Lock are set to', () =>
  fuzz(fc.tuple(codes, setups), ([code, setup]) => {
    expect(readKeystrokes(keystrokes(code, setup))).toBe(code);
  }));

test('any keys at all give text', () => {
  const key = fc.record({
    code: fc.oneof(fc.constantFrom('KeyA', 'Digit1', 'Numpad7', 'Space'), fc.string()),
    key: fc.string({ unit: 'binary', maxLength: 4 }),
    shift: fc.boolean(),
    capsLock: fc.boolean(),
  });
  return fuzz(fc.array(key), (keys) => typeof readKeystrokes(keys) === 'string');
});
