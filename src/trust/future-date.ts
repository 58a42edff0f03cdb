import { hourMs } from '../base/durations.ts';
import { malformed } from '../base/problem.ts';

/** Some issuers write their local time and call it UTC. */
const clockSkewMs = 15 * hourMs;

/** It would count as newer than every honest list to come. */
export function refuseFutureDate(what: string, issuedAt: Date | undefined, now: Date): void {
  if (issuedAt && issuedAt.getTime() > now.getTime() + clockSkewMs) {
    throw malformed(`${what} is dated in the future, or this computer's clock is wrong.`);
  }
}
