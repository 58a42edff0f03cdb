import { mergedCrls } from './crl-update.ts';
import { markingMore } from './marked-revocations.ts';
import { isPassList, withFurtherRevocations } from './pass-lists.ts';
import type { StatusListRecord } from './record.ts';

/** Goes by the issuer's own date. Replaying an old list would otherwise take a revocation back. */
export function isOlderList(candidate: StatusListRecord, held: StatusListRecord | undefined): boolean {
  if (!held) return false;
  if (candidate.issuedAt !== held.issuedAt) return (candidate.issuedAt ?? '') < (held.issuedAt ?? '');
  return (candidate.fetchedAt ?? '') < (held.fetchedAt ?? '');
}

/** `offered`, except where `held` has a newer list or the only one. */
export function newestLists(held: StatusListRecord[], offered: StatusListRecord[]): StatusListRecord[] {
  const lists = new Map<string, StatusListRecord>();
  for (const list of [...held, ...offered]) {
    const before = lists.get(list.url);
    lists.set(list.url, before ? (mergedCrls(before, list) ?? (isOlderList(list, before) ? before : list)) : list);
  }
  return [...lists.values()];
}

/**
 * Those of `seen` that still tell something which `inUse` does not: the newest for an address that is no longer in
 * use, and any that marks a revocation which the newest lacks.
 */
export function listsToKeep(issuerId: string, inUse: StatusListRecord[], seen: StatusListRecord[]): StatusListRecord[] {
  const unused = newestLists([], seen).filter(({ url }) => !inUse.some((list) => list.url === url));
  const further = [...inUse, ...unused].flatMap((newest) => {
    const others = seen.filter(({ url }) => url === newest.url);
    return isPassList(newest) ? withFurtherRevocations(issuerId, newest, others) : markingMore(newest, others);
  });
  return [...unused, ...further];
}
