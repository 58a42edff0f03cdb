import fc from 'fast-check';
import { test } from 'vitest';
import { search, searchTextOf } from '../../src/people/search.ts';
import { fuzz } from '../support/fuzz.ts';

const finds = async (name: string, typed: string, number = '') =>
  (await search([{ text: searchTextOf(name, number) }], typed)).total === 1;

test('a name is found by its words in any order, case and composition', () => {
  const word = fc.string({ unit: fc.constantFrom(...'aZéÜøßŁıİǆΣςйЁأكि李'), minLength: 1, maxLength: 5 });
  const spelling = fc.constantFrom('normalize', 'toUpperCase', 'toLowerCase');
  return fuzz(fc.tuple(fc.array(word, { minLength: 1, maxLength: 4 }), spelling), async ([words, spell]) => {
    const typed = words.toReversed().join(', ')[spell]();
    return (await finds(words.join(' '), typed)) && finds(words.join(' '), typed.normalize('NFD'));
  });
});

test('a number is found however it is grouped', () => {
  const groups = fc.array(fc.stringMatching(/^[A-Z0-9]{1,4}$/), { minLength: 1, maxLength: 4 });
  const separator = fc.constantFrom('', ' ', '-', '.', '/');
  return fuzz(fc.tuple(groups, separator, separator), ([parts, listed, typed]) =>
    finds('Mira Holt', parts.join(typed), parts.join(listed)),
  );
});

test('whatever is typed, no more are shown than match', () =>
  fuzz(fc.tuple(fc.array(fc.string({ unit: 'binary' })), fc.string({ unit: 'binary' })), async ([names, typed]) => {
    const { found, total } = await search(
      names.map((name) => ({ text: searchTextOf(name) })),
      typed,
      3,
    );
    return found.length === Math.min(3, total);
  }));
