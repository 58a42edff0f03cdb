// ISO/IEC 18013-5 §7.2.1: `expiry_date` ends the licence itself, while the signed period only ends this copy of it.
import type { CredentialFindings } from '../credentials/findings.ts';
import { parseInstant } from '../base/time.ts';
import { readPath } from './claims.ts';
import { dayOf, hasTimeOfDay, readDate } from './dates.ts';
import type { RuleResult } from './verdict.ts';

/** The second is the EU PID's name for it in an SD-JWT. */
const expiryNames = ['expiry_date', 'date_of_expiry'];

/** A document is good through its last day. */
function mayHavePassed(written: string, now: Date): boolean {
  const instant = hasTimeOfDay(written) ? parseInstant(written) : undefined;
  return instant ? instant <= now : (readDate(written)?.earliest ?? Infinity) < dayOf(now);
}

/** No result unless a disclosed date has passed. An expired licence may still prove an age, so the attendant decides. */
export function documentExpiryResults(credential: CredentialFindings, now: Date): RuleResult[] {
  const dates = expiryNames.flatMap((name) => readPath(credential, name).values);
  if (!dates.some((date) => mayHavePassed(date, now))) return [];
  const message = 'The expiry date on this licence or ID has passed.';
  return [{ rule: 'The document is in date', decision: 'review', reason: { code: 'document-expired', message } }];
}
