// Names that differ only between the first and the last word. Credentials and lists disagree on middle names.
import { fullNames, isOneOf } from './claim-names.ts';
import { matchKey } from './match-key.ts';

/** A guest list or a block list, looked up by a value's `matchKey`. */
export interface ValueList {
  /** By `sameKey`. */
  has(key: string): boolean;
  /** The entries that start with one word and end with another, whatever stands between. */
  withEnds(first: string, last: string): string[];
}

/** For each entry with the first and last word of one of `values`, the middle names of both. */
export function namesakes(claim: string, values: string[], list: ValueList): [string[], string[]][] {
  if (!isOneOf(claim, fullNames)) return [];
  return values.flatMap((value) => {
    const [first = '', ...middle] = matchKey(value).split(' ');
    const last = middle.pop();
    const entries = last === undefined ? [] : list.withEnds(first, last);
    return entries.map((entry): [string[], string[]] => [middle, entry.split(' ').slice(1, -1)]);
  });
}

const isInitialOf = (initial: string, name: string) => initial.length === 1 && name.startsWith(initial);

const isAmong = (some: string[], all: string[]) =>
  some.every((one) => all.some((other) => one === other || isInitialOf(one, other) || isInitialOf(other, one)));

/** Whether one side only leaves out or abbreviates what the other has. */
export const mayBeOnePerson = ([one, other]: [string[], string[]]) => isAmong(one, other) || isAmong(other, one);
