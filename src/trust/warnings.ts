import { X509Certificate } from 'node:crypto';
import { hourMs } from '../base/durations.ts';
import { excerpt } from '../base/problem.ts';
import { heldCrls, missingCrls, statusUrlsOf } from './crl-addresses.ts';
import { ownOrigin, type IssuerRecord, type StatusListRecord } from './record.ts';

/** An event's length: what lapses within it is worth hearing of beforehand. */
const noticeHours = 24;
const keyMaxAgeHours = 30 * 24;
const certificateNoticeHours = 7 * 24;

const hoursSince = (time: string | Date, now: Date) => (now.getTime() - new Date(time).getTime()) / hourMs;

function statusListWarning({ fetchedAt, expires }: StatusListRecord, maxAgeHours: number, now: Date) {
  const ownLife = expires ? -hoursSince(expires, now) : Infinity;
  const allowedLife = fetchedAt ? maxAgeHours - hoursSince(fetchedAt, now) : Infinity;
  if (ownLife <= 0) return 'has expired';
  if (allowedLife <= 0) return `is older than the policy's ${maxAgeHours} hours`;
  // A list that only ever lives for hours would otherwise be warned of from the moment it arrives.
  const life = Math.min(ownLife, allowedLife);
  const age = fetchedAt ? hoursSince(fetchedAt, now) : Infinity;
  return life < Math.min(noticeHours, age) ? `goes stale in ${Math.ceil(life)} h` : undefined;
}

function certificateWarning(pem: string, now: Date) {
  const life = -hoursSince(new X509Certificate(pem).validToDate, now);
  if (life <= 0) return 'has expired';
  return life < certificateNoticeHours ? 'expires within a week' : undefined;
}

/** No visitor is held up for want of a CRL, so only this tells anyone. */
function crlWarnings(issuer: IssuerRecord, now: Date): string[] {
  const missing = missingCrls(issuer).map(({ url, authority }) => {
    const owner = authority ? ` of ${excerpt(authority)}` : '';
    return `The certificate revocation list${owner} (${url}) is missing, so a revoked signer would get in.`;
  });
  const isCurrent = ({ expires }: StatusListRecord) => !expires || hoursSince(expires, now) < 0;
  const current = heldCrls(issuer).filter(isCurrent);
  // One that came as a file may since have been fetched from its own address.
  const isSuperseded = ({ authorityKeys }: StatusListRecord) =>
    authorityKeys?.every((key) => current.some((other) => other.authorityKeys?.includes(key)));
  const outdated = heldCrls(issuer).filter((crl) => !isCurrent(crl) && !isSuperseded(crl));
  return [...missing, ...outdated.map(({ url }) => `The certificate revocation list ${url} is out of date.`)];
}

/** What is missing, stale or about to be, as sentences for the operator. */
export function warningsOf(issuer: IssuerRecord, statusMaxAgeHours: number, now: Date): string[] {
  if (issuer.origin === ownOrigin) return [];
  const warnings: string[] = [];
  const warn = (item: string, fault: string | undefined) => fault && warnings.push(`${item} ${fault}.`);

  if (!issuer.keys.length && !issuer.anchors.length) warn('A key for checking its signatures', 'is missing');
  for (const { url, fetchedAt } of issuer.keySources) {
    if (hoursSince(fetchedAt, now) > keyMaxAgeHours) warn(`The keys from ${url}`, 'are more than 30 days old');
  }
  for (const pem of issuer.anchors) warn('One of its certificates', certificateWarning(pem, now));
  for (const url of issuer.contextUrls) {
    if (!issuer.contexts.some((context) => context.url === url)) warn(`The context ${url}`, 'is missing');
  }
  for (const url of statusUrlsOf(issuer)) {
    const list = issuer.statusLists.find((stored) => stored.url === url);
    warn(`The status list ${url}`, list ? statusListWarning(list, statusMaxAgeHours, now) : 'is missing');
  }
  warnings.push(...crlWarnings(issuer, now));
  for (const { url, code, message } of issuer.failures) {
    // A host that cannot be reached is what an offline door expects. An answer that was refused is news.
    if (code !== 'fetch-failed' && !warnings.some((warning) => warning.includes(url))) warnings.push(message);
  }
  return warnings;
}
