import { isDeepStrictEqual } from 'node:util';
import { listsToKeep } from './list-order.ts';
import { isPassList } from './pass-lists.ts';
import { listsByIssuerSchema, type IssuerRecord, type StatusListRecord } from './record.ts';
import type { DataFolder } from '../runtime/data-folder.ts';

export type SeenLists = { issuer: string; lists: StatusListRecord[] }[];

export const listsOf = (seen: SeenLists, id: string) =>
  seen.filter(({ issuer }) => issuer === id).flatMap(({ lists }) => lists);

/** Where a list was fetched from its issuer, or given by the operator. That has the last word, except on a pass. */
const renewedAddresses = (before: StatusListRecord[], after: StatusListRecord[]) =>
  after
    .filter((list) => !isPassList(list) && !before.some((held) => isDeepStrictEqual(held, list)))
    .map(({ url }) => url);

/**
 * Status lists that have left an issuer's record and still know of a revocation. Trust can be replaced or removed;
 * what the door has learnt about revocations outlives that.
 */
export function openKeptLists({ settings }: DataFolder) {
  const stored = settings.define('status-lists-kept', listsByIssuerSchema);
  const of = (id: string) => listsOf(stored.get(), id);

  return {
    all: () => stored.get(),
    of,
    /** For packs. Those of an issuer that is not trusted here may still tell another door, or the issuer itself. */
    passLists: (): SeenLists =>
      stored
        .get()
        .map(({ issuer, lists }) => ({ issuer, lists: lists.filter(isPassList) }))
        .filter(({ lists }) => lists.length > 0),
    /** For checking. The first list at an address is the current one, and the others can only revoke. */
    withEarlier(record: IssuerRecord): IssuerRecord {
      const isInUse = ({ url }: StatusListRecord) => record.statusLists.some((list) => list.url === url);
      const earlier = of(record.id).filter((list) => isPassList(list) || isInUse(list));
      return earlier.length ? { ...record, statusLists: [...record.statusLists, ...earlier] } : record;
    },
    /** Call it with each change to `records`, in its transaction. `seen` are the lists of a pack or a restore. */
    update(records: IssuerRecord[], changes: { put?: IssuerRecord[]; remove?: string[]; seen?: SeenLists }): void {
      const { put = [], remove = [], seen = [] } = changes;
      const touched = new Set([...put.map(({ id }) => id), ...remove, ...seen.map(({ issuer }) => issuer)]);
      const renewed = [...touched].map((id) => {
        const before = records.find((record) => record.id === id)?.statusLists ?? [];
        const after = put.find((record) => record.id === id)?.statusLists ?? (remove.includes(id) ? [] : before);
        const settled = changes.seen ? [] : renewedAddresses(before, after);
        const earlier = [...of(id), ...before, ...listsOf(seen, id)].filter(({ url }) => !settled.includes(url));
        return { issuer: id, lists: listsToKeep(id, after, earlier) };
      });
      const untouched = stored.get().filter(({ issuer }) => !touched.has(issuer));
      stored.set([...untouched, ...renewed.filter(({ lists }) => lists.length > 0)]);
    },
  };
}
