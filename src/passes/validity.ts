// When a pass is valid: for some days from its issue, or on the dates of an event.
import { z } from 'zod';
import { dayMs } from '../base/durations.ts';
import { localDate } from '../base/local-time.ts';
import { Problem } from '../base/problem.ts';

export interface Validity {
  validDays: number;
  validFrom?: string;
  validUntil?: string;
}

const longestDays = 3660;

/** A day or a minute on the venue's clock. */
export const eventDateSchema = z
  .string()
  .trim()
  .transform((text) => text.replace(' ', 'T'))
  .refine(
    (text) => /^[\d-]{10}(T([01]\d|2[0-3]):[0-5]\d)?$/.test(text) && z.iso.date().safeParse(text.slice(0, 10)).success,
    'Write a date as 2027-03-14, or with a time as 2027-03-14T18:00.',
  );

const startOf = (date: string) => new Date(date.includes('T') ? date : `${date}T00:00`);

/** A last day counts whole. */
function endOf(date: string): Date {
  const end = startOf(date);
  if (!date.includes('T')) end.setDate(end.getDate() + 1);
  return end;
}

export const endsAfterStart = ({ validFrom, validUntil }: Partial<Validity>) =>
  !(validFrom && validUntil && endOf(validUntil) <= startOf(validFrom));

export function validPeriod(validity: Validity, now: Date): { from: Date; until: Date } {
  const { validDays, validFrom, validUntil } = validity;
  const from = validFrom && startOf(validFrom) > now ? startOf(validFrom) : now;
  const until = validUntil
    ? endOf(validUntil)
    : new Date((validFrom ? startOf(validFrom) : now).getTime() + validDays * dayMs);
  const refuse = (why: string) => new Problem('bad-input', `The passes ${why}. Change their dates.`);
  if (!endsAfterStart(validity)) throw refuse('would end before they begin');
  if (until <= now) throw refuse('would have expired already');
  if (until.getTime() - from.getTime() > longestDays * dayMs) throw refuse('would be valid for more than ten years');
  return { from, until };
}

/** The first and the last day on which a pass opens the door. */
export const validDaysOf = (pass: { validFrom?: string; expiresAt: string }) => ({
  first: pass.validFrom && localDate(new Date(pass.validFrom)),
  last: localDate(new Date(Date.parse(pass.expiresAt) - 1)),
});
