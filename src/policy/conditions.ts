import { distancesFrom } from './bounds.ts';
import { birthDateNames, isOneOf } from './claim-names.ts';
import { readBirthDate, readDate } from './dates.ts';
import { sameKey } from './id-numbers.ts';
import { foldText, matchKey } from './match-key.ts';
import type { Condition } from './schema.ts';

const wantedBy = ({ value }: Condition) => [value ?? []].flat().map(String);

/** A hyphen inside a value only parts its words. At either end it is a sign, as in the grade `A-`. */
const signsOf = (value: string) => foldText(value).replaceAll(' ', '').split(/[^-]+/);

function same(value: string, other: string): boolean {
  const [one, two] = [signsOf(value), signsOf(other)];
  return one[0] === two[0] && one.at(-1) === two.at(-1) && sameKey(matchKey(value), matchKey(other));
}

/** `unclear` is a date that meets the condition read one way and fails it read another. */
export function testCondition(condition: Condition, values: string[], now: Date): 'met' | 'failed' | 'unclear' {
  const wanted = wantedBy(condition);
  const result = (met: boolean) => (met ? 'met' : 'failed');
  const anyPair = (matches: (value: string, other: string) => boolean) =>
    values.some((value) => wanted.some((other) => matches(value, other)));

  switch (condition.test) {
    case 'present':
      return 'met';
    case 'is':
      return result(anyPair(same));
    case 'is-not':
      return result(values.length > 0 && !anyPair(same));
    case 'starts-with':
      return result(anyPair((value, start) => foldText(value).startsWith(foldText(start))));
    case 'at-least':
    case 'at-most': {
      const within = (distance: number) => (condition.test === 'at-least' ? distance >= 0 : distance <= 0);
      const read = isOneOf(condition.claim.split('.').at(-1) ?? '', birthDateNames) ? readBirthDate : readDate;
      const readings = values.map((value) => distancesFrom(wanted[0] ?? '', value, now, read).map(within));
      if (readings.some((reading) => reading.length && reading.every(Boolean))) return 'met';
      return readings.flat().includes(true) ? 'unclear' : 'failed';
    }
  }
}

const wording = {
  is: 'is',
  'is-not': 'is not',
  'starts-with': 'starts with',
  'at-least': 'is at least',
  'at-most': 'is at most',
  present: 'is present',
};

export const describeCondition = (condition: Condition) =>
  `${condition.claim} ${wording[condition.test]} ${wantedBy(condition).join(' or ')}`.trim();
