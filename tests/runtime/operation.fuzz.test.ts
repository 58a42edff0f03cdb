import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fileInput } from '../../src/runtime/operation.ts';
import { fuzz } from '../support/fuzz.ts';

const characters = fc.constantFrom(...'AQz09+/AQz09+/===-_ \n\0.éŁ');
const fours = fc.string({ unit: characters, minLength: 4, maxLength: 4 });

test('a file is taken if it is base64, and only then', async () => {
  await fuzz(fc.tuple(fc.base64String(), fours, fc.oneof(fc.constant(''), fours, characters)), (parts) => {
    const text = parts.join('');
    const isBase64 = text.length % 4 === 0 && /^[A-Za-z\d+/]*={0,2}$/.test(text);
    expect(fileInput.safeParse(text).data).toEqual(isBase64 ? Buffer.from(text, 'base64') : undefined);
  });
});
