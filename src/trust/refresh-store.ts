import { isDeepStrictEqual } from 'node:util';
import { giveWay } from '../base/steps.ts';
import { isCrlText } from '../credentials/status/crl.ts';
import { transact } from '../db/database.ts';
import { statusUrlsOf } from './crl-addresses.ts';
import { createFetcher, isFetchable } from './fetch.ts';
import { itemsBeyond } from './items.ts';
import { refreshSource } from './published/refresh-sources.ts';
import { sourcesNamed, type Trusting } from './published/source-store.ts';
import type { SourceRecord } from './published/source.ts';
import { ownOrigin, type IssuerRecord } from './record.ts';
import { refreshIssuer } from './refresh.ts';

interface RefreshOptions {
  /** With neither of these, all of both. */
  issuers?: IssuerRecord[];
  sources?: SourceRecord[];
  scheduled?: boolean;
  stop?: AbortSignal;
}

const unfetchable =
  'Its status lists have no web address, and keep their age. Only a new trust pack or file renews them.';

function changesBetween(before: IssuerRecord, after: IssuerRecord): string[] {
  const described = (verb: string, items: ReturnType<typeof itemsBeyond>) =>
    items
      .filter(({ kind }) => kind !== 'status-list' && kind !== 'crl')
      .map(({ kind, label, fingerprint = '' }) => `${verb} the ${kind} ${label} (${fingerprint}).`);
  const renewed = after.statusLists.filter(
    ({ url, content }) => !before.statusLists.some((list) => list.url === url && list.content === content),
  );
  return [
    ...described('Added', itemsBeyond(after, before)),
    ...described('Withdrew', itemsBeyond(before, after)),
    ...renewed.map(({ url, content }) => `Updated the ${isCrlText(content) ? 'CRL' : 'status list'} ${url}.`),
  ];
}

async function refreshOne(station: Trusting, before: IssuerRecord, { scheduled = false, stop }: RefreshOptions) {
  const { trust } = station;
  const pins = scheduled ? 'nothing' : 'versions';
  const after = await refreshIssuer(before, { fetcher: createFetcher(stop), now: station.clock(), pins });
  const changes = changesBetween(before, after);
  const { id, name, failures } = after;
  const notes = statusUrlsOf(after).every(isFetchable) ? [] : [unfetchable];

  function store(): boolean {
    // What was fetched must not bring back an issuer or a key that the operator has removed meanwhile.
    if (!isDeepStrictEqual(trust.find(id), before)) return false;
    const entry = {
      action: 'trust-refreshed',
      details: { issuer: id, name, scheduled, changes, failed: failures.map(({ url }) => url) },
    };
    if (changes.length || !scheduled) trust.write({ put: [after] }, entry);
    else if (!isDeepStrictEqual(before, after)) trust.write({ put: [after] });
    return true;
  }
  await giveWay();
  if (!stop?.aborted && transact(station.db, store)) {
    await giveWay();
    if (!stop?.aborted) trust.announceChange();
    return { id, name, changes, failures, notes };
  }
  return {
    id,
    name,
    changes: [],
    notes,
    failures: [{ url: id, code: 'changed-meanwhile', message: 'The issuer was changed meanwhile. Refresh it again.' }],
  };
}

/** Fetches keys, contexts, status lists and published lists again. A failure is reported, and keeps what was there. */
export async function refreshTrust(station: Trusting, options: RefreshOptions = {}) {
  const { trust } = station;
  const { issuers = [], sources = [] } =
    (options.issuers ?? options.sources) ? options : { issuers: trust.records(), sources: trust.sources() };
  const reports = [
    ...issuers.filter(({ origin }) => origin !== ownOrigin).map((issuer) => refreshOne(station, issuer, options)),
    ...sources.map((source) => refreshSource(station, source, options)),
  ];
  return { issuers: await Promise.all(reports) };
}

/** One issuer or list, by id or name, or else all. */
export function refreshChosen(station: Trusting, wanted: string | undefined) {
  if (wanted === undefined) return refreshTrust(station);
  const sources = sourcesNamed(station.trust, wanted);
  const isList = sources.length > 0 && !station.trust.find(wanted);
  return refreshTrust(station, isList ? { sources } : { issuers: [station.trust.choose(wanted)] });
}
