import { asList, isText, type Json, type JsonObject } from '../base/json.ts';
import { malformed } from '../base/problem.ts';
import { fromUnixSeconds, parseInstant } from '../base/time.ts';
import { refusal } from './refusal.ts';

/** Every bound that a credential states. All of them must hold. */
export interface Validity {
  from: Date[];
  until: Date[];
}

/** RFC 7519 §4.1.5: an offline laptop's clock drifts, and a credential may be a moment old. An end has no grace. */
const startGraceMs = 5 * 60_000;

export const hasStarted = (start: Date, now: Date) => start.getTime() <= now.getTime() + startGraceMs;

/** A date that cannot be read refuses the credential: skipping it would make an expiry vanish. */
function readable(date: Date | undefined): Date {
  if (!date) throw malformed("One of this credential's dates cannot be read.");
  return date;
}

export const isoDates = (...values: (Json | undefined)[]) =>
  values.flatMap(asList).map((value) => readable(isText(value) ? parseInstant(value) : undefined));

export const unixDates = (...values: unknown[]) =>
  values.filter((value) => value !== undefined && value !== null).map((value) => readable(fromUnixSeconds(value)));

/** Both data models' dates and a JWT's. Certify's SD-JWTs have the former only, which SD-JWT libraries ignore. */
export const validityOf = (credential: JsonObject, jwt: JsonObject = {}): Validity => ({
  from: [...isoDates(credential.issuanceDate, credential.validFrom), ...unixDates(jwt.nbf, jwt.iat)],
  until: [...isoDates(credential.expirationDate, credential.validUntil), ...unixDates(jwt.exp)],
});

const twoDaysMs = 2 * 86_400_000;

/** In the door's time zone, with the time of day only when that is what decides. */
const inWords = (date: Date, now: Date) =>
  date.toLocaleString('en-GB', {
    dateStyle: 'long',
    timeStyle: Math.abs(+date - +now) < twoDaysMs ? 'short' : undefined,
  });

export function validityProblem({ from, until }: Validity, now: Date) {
  const end = until.find((date) => date <= now);
  if (end) return refusal('expired', `This credential expired on ${inWords(end, now)}.`);
  const start = from.find((date) => !hasStarted(date, now));
  return start && refusal('not-yet-valid', `This credential is not valid until ${inWords(start, now)}.`);
}
