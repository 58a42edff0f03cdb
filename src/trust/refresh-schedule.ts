import { z } from 'zod';
import { crlUrlsOf } from './crl-addresses.ts';
import { isFetchable, isWebAddress } from './fetch.ts';
import type { SourceRecord } from './published/source.ts';
import { ownOrigin, type IssuerRecord } from './record.ts';
import type { DataFolder } from '../runtime/data-folder.ts';
import type { TrustStore } from './store.ts';

const tickMs = 60_000;
/** A laptop that is offline, or a host that is down, is not asked more often than this. */
const retryMs = 15 * 60_000;

/** The hours between refreshes; 0 is never. */
export function refreshHours(folder: DataFolder) {
  const setting = folder.settings.define('trust-refresh-hours', z.number().min(0).max(720).default(6));
  return {
    get: () => setting.get(),
    set: (hours: number) => folder.logged('trust-schedule-changed', { hours }, () => setting.set(hours)),
  };
}

/** Goes by the age of what is held, so that a laptop which was shut catches up. */
function isDue(issuer: IssuerRecord, hours: number, now: Date): boolean {
  const { origin, keySources, statusUrls, statusLists } = issuer;
  const isOld = (fetchedAt: string) => Math.abs(now.getTime() - Date.parse(fetchedAt)) >= hours * 3_600_000;
  const listIsDue = (url: string) => {
    const { fetchedAt, expires } = statusLists.find((list) => list.url === url) ?? {};
    return (
      !fetchedAt || isOld(fetchedAt) || (expires !== undefined && Date.parse(expires) - now.getTime() < 2 * retryMs)
    );
  };
  if (origin === ownOrigin || hours === 0) return false;
  const urls = [...statusUrls.filter(isFetchable), ...crlUrlsOf(issuer).filter(isWebAddress)];
  return keySources.some(({ fetchedAt }) => isOld(fetchedAt)) || urls.some(listIsDue);
}

/** A list that came as a file is due too, for its entries' CRLs. */
function isSourceDue({ url, fetchedAt, edition, crls }: SourceRecord, hours: number, now: Date): boolean {
  const fetched = Date.parse(fetchedAt);
  // Once for each such time: a provider that is late is not asked every quarter of an hour.
  const hasPassedSince = (time?: string) => !!time && Date.parse(time) > fetched && Date.parse(time) <= now.getTime();
  const times = [url && edition.nextUpdate, edition.nextStart, ...crls.map(({ expires }) => expires)];
  return hours > 0 && (Math.abs(now.getTime() - fetched) >= hours * 3_600_000 || times.some(hasPassedSince));
}

export interface TrustRefresh {
  /** Resolves once no scheduled refresh is under way. */
  settled(): Promise<unknown>;
  close(): Promise<void>;
}

export function startTrustRefresh(station: DataFolder & { trust: TrustStore }): TrustRefresh {
  const hours = refreshHours(station);
  const stopping = new AbortController();
  let lastAttempt = -Infinity;
  let running: Promise<unknown> = Promise.resolve();

  async function refreshWhatIsDue(): Promise<void> {
    const now = station.clock();
    if (Math.abs(now.getTime() - lastAttempt) < retryMs) return;
    const issuers = station.trust.records().filter((issuer) => isDue(issuer, hours.get(), now));
    const sources = station.trust.sources().filter((source) => isSourceDue(source, hours.get(), now));
    if (issuers.length + sources.length === 0) return;
    lastAttempt = now.getTime();
    // Loaded late: it brings JSON-LD into this thread, which a station that is never online has no use for.
    const { refreshTrust } = await import('./refresh-store.ts');
    await refreshTrust(station, { issuers, sources, scheduled: true, stop: stopping.signal });
  }

  const timer = setInterval(() => {
    // Only the store can fail here, and the door reports that. What is not refreshed shows in the warnings.
    running = running.then(refreshWhatIsDue).catch(() => undefined);
  }, tickMs).unref();

  return {
    settled: () => running,
    async close(): Promise<void> {
      clearInterval(timer);
      stopping.abort();
      await running;
    },
  };
}
