import type { CredentialSummary } from '../credentials/findings.ts';
import { ageNames, bareName, birthDateNames } from './claim-names.ts';
import { claimPaths, readAnyOf, readPath } from './claims.ts';
import { dayOf, readBirthDate } from './dates.ts';

interface AgeFinding {
  answer: 'reached' | 'under' | 'ambiguous' | 'unstated';
  /** The claims that the answer rests on. */
  paths: string[];
}

function byBirthDate(credential: CredentialSummary, age: number, now: Date): AgeFinding {
  const plain = readAnyOf(credential, birthDateNames);
  // ISO 23220 wraps the date in a structure of the same name.
  const { values, paths } = plain.values.length ? plain : readPath(credential, 'birth_date.birth_date');
  if (!values.length) return { answer: 'unstated', paths: [] };
  // Someone born on 29 February comes of age on 1 March, the later of the two days that laws choose.
  const bornBy = dayOf(now) - age * 10_000;
  const ranges = values.map(readBirthDate);
  if (ranges.every((range) => range && range.latest <= bornBy)) return { answer: 'reached', paths };
  return { answer: ranges.every((range) => range && range.earliest > bornBy) ? 'under' : 'ambiguous', paths };
}

/**
 * What one age claim, such as `age_over_21`, says about `age`: over 21 implies over 18, and not over 16 implies not
 * over 18.
 */
function statedBy(path: string, value: string, age: number): boolean | undefined {
  const name = bareName(path);
  const years = /^\d{1,3}$/.test(value) ? Number(value) : undefined;
  if (years !== undefined && ageNames.map(bareName).includes(name)) return years >= age;
  if (years !== undefined && /^(overage|ageover)$/.test(name)) return years >= age || undefined;
  const threshold = Number(/^(?:age|is|isage)?(?:over|equalorover\.)(\d{1,3})$/.exec(name)?.[1]);
  if (/^true$/i.test(value) && threshold >= age) return true;
  return /^false$/i.test(value) && threshold <= age ? false : undefined;
}

function byAgeClaims(credential: CredentialSummary, age: number): AgeFinding {
  const statements = claimPaths(credential.claims)
    .filter((path) => /age|over/i.test(path))
    .flatMap((path) => readPath(credential, path).values.map((value) => ({ path, says: statedBy(path, value, age) })))
    .filter(({ says }) => says !== undefined);
  const paths = statements.map(({ path }) => path);
  if (!statements.length) return { answer: 'unstated', paths };
  if (statements.every(({ says }) => says)) return { answer: 'reached', paths };
  return { answer: statements.some(({ says }) => says) ? 'ambiguous' : 'under', paths };
}

/** A clear birth date has the last word, because an age claim was only true on the day of issue. */
export function findAge(credential: CredentialSummary, age: number, now: Date): AgeFinding {
  const born = byBirthDate(credential, age, now);
  if (born.answer === 'reached' || born.answer === 'under') return born;
  const stated = byAgeClaims(credential, age);
  return stated.answer === 'reached' || born.answer === 'unstated' ? stated : born;
}
