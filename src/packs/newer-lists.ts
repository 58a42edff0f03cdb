import { isDeepStrictEqual } from 'node:util';
import { newestLists } from '../trust/list-order.ts';
import { ownOrigin } from '../trust/record.ts';
import { listsOf, type SeenLists } from '../trust/kept-lists.ts';
import type { TrustStore } from '../trust/store.ts';

/** Brings status lists up to those that the station had before a restore. It makes no issuer trusted. */
export function takeNewerLists(trust: TrustStore, seen: SeenLists): void {
  const put = trust.records().flatMap((record) => {
    const statusLists = newestLists(listsOf(seen, record.id), record.statusLists);
    if (record.origin === ownOrigin || isDeepStrictEqual(statusLists, record.statusLists)) return [];
    const statusUrls = [...new Set([...record.statusUrls, ...statusLists.map(({ url }) => url)])];
    return [{ ...record, statusLists, statusUrls }];
  });
  trust.write({ put, seen });
}
