// Finds people as an attendant types them: any part of a name, number or address, in any order.
import { giveWay } from '../base/steps.ts';
import { foldText } from '../policy/match-key.ts';

export interface Searchable {
  /** From `searchTextOf`. */
  text: string;
}

/** Without apostrophes, nor the Arabic hamza and madda, which are often not typed. */
const foldedWords = (text: string) =>
  foldText(text.replace(/['‘’ʼ`´]/g, ''))
    .replace(/[\u0653-\u0655]/g, '')
    .split(/[^\p{L}\p{M}\p{N}]+/u)
    .filter(Boolean);

/** Plain ASCII comes to the same words several times faster. */
const wordsOf = (text: string): string[] =>
  /[^ -~]|['`]/.test(text) ? foldedWords(text) : (text.toLowerCase().match(/[a-z\d]+/g) ?? []);

const spelledOut: Record<string, string> = { ä: 'ae', ö: 'oe', ü: 'ue', ø: 'oe', å: 'aa' };

/** Müller is also typed Mueller, Anne-Marie as one word, and a number without its groups. */
export function searchTextOf(name: string, number = '', email = ''): string {
  const plain = name.toLowerCase().replace(/[äöüøå]/g, (letter) => spelledOut[letter] ?? letter);
  const [names, digits] = [wordsOf(name), wordsOf(number)];
  const more = plain === name.toLowerCase() ? [] : wordsOf(plain);
  const words = new Set([...names, ...more, names.join(''), ...digits, digits.join(''), ...wordsOf(email)]);
  return ['', ...words, ''].join(' ');
}

const peoplePerStep = 20_000;

function hasAll(text: string, parts: string[]): boolean {
  for (const part of parts) if (!text.includes(part)) return false;
  return true;
}

/** Whole words come first, then beginnings, then the rest; within each, the order of `all`. */
export async function search<Item extends Searchable>(all: Iterable<Item>, typed: string, limit = Infinity) {
  const words = wordsOf(typed).map((word) => word.replace(/^0+(?=\d)/, ''));
  // The longest rules out the most.
  const parts = words.sort((one, other) => other.length - one.length).slice(0, 8);
  const forms = parts.map((part) => ({ start: ` ${part}`, whole: ` ${part} ` }));
  const ranks = Array.from({ length: 2 * parts.length + 1 }, (): Item[] => []);
  let [seen, total] = [0, 0];
  for (const item of parts.length ? all : []) {
    if (++seen % peoplePerStep === 0) await giveWay();
    if (!hasAll(item.text, parts)) continue;
    total++;
    if (ranks[0]?.length === limit) continue;
    let misses = 0;
    for (const { start, whole } of forms) misses += !item.text.includes(start) ? 2 : item.text.includes(whole) ? 0 : 1;
    const rank = ranks[misses];
    if (rank && rank.length < limit) rank.push(item);
  }
  return { found: ([] as Item[]).concat(...ranks).slice(0, limit), total };
}
