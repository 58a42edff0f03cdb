// A root names its own CRL, so those of a list's entries can be had before any visitor comes.
import { trustedIssuer } from '../../credentials/trust-material.ts';
import { createFetcher } from '../fetch.ts';
import { recordOf } from '../record.ts';
import { renewCrls } from '../refresh.ts';
import type { SourceRecord } from './source.ts';

const atOnce = 16;
/** For all of a list's CRLs. Those that time ran out for come first at the next refresh. */
const patienceMs = 20_000;

/** What cannot be fetched stays as it was. The warnings tell of a CRL that is missing or out of date. */
export async function withFreshCrls(source: SourceRecord, now: Date, stop?: AbortSignal): Promise<SourceRecord> {
  const signal = AbortSignal.any([AbortSignal.timeout(patienceMs), ...(stop ? [stop] : [])]);
  const renewal = { fetcher: createFetcher(signal), now, pins: 'nothing' as const };
  const named = source.edition.entries.flatMap((entry) => entry.crlUrls.map((url) => ({ url, ...entry })));
  const crls = new Map(source.crls.map((crl) => [crl.url, crl]));
  const fetchedAt = (url: string) => crls.get(url)?.fetchedAt ?? '';
  const queue = [...Map.groupBy(named, ({ url }) => url)]
    .sort(([one], [other]) => fetchedAt(one).localeCompare(fetchedAt(other)))
    .values();

  async function work(): Promise<void> {
    for (const [url, roots] of queue) {
      if (signal.aborted) return;
      const held = crls.get(url);
      const owner = recordOf(trustedIssuer({ id: source.id, anchors: roots.map(({ certificate }) => certificate) }));
      const { statusLists } = await renewCrls({ ...owner, statusLists: held ? [held] : [] }, [url], renewal);
      for (const crl of statusLists) crls.set(url, crl);
    }
  }
  await Promise.all(Array.from({ length: atOnce }, work));
  const keys = new Set(source.edition.entries.map(({ keyThumbprint }) => keyThumbprint));
  return { ...source, crls: [...crls.values()].filter((crl) => crl.authorityKeys?.some((key) => keys.has(key))) };
}
