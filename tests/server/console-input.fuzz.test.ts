import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readInput } from '../../src/server/console-input.ts';
import { fuzz } from '../support/fuzz.ts';

const long = 'A'.repeat(530_000);
const awkward = fc.string({ unit: fc.constantFrom(...'"\\aé:,'), maxLength: 3 });

test('an input with long texts is read as JSON.parse reads it', async () => {
  await fuzz(
    fc.tuple(awkward, awkward, awkward),
    async ([name, before, ending]) => {
      const json = JSON.stringify({ [name]: before, files: [null, { bytes: long + ending }], last: ending });
      expect(JSON.stringify(await readInput(Buffer.from(json))) === json).toBe(true);
    },
    { share: 0.2 },
  );
});

test('one that ends inside a long text is refused', async () => {
  await expect(readInput(Buffer.from(`{"file":"${long}`))).rejects.toThrow('not valid JSON');
});
