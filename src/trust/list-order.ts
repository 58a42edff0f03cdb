import type { StatusListRecord } from './record.ts';

/** Goes by the issuer's own date. Replaying an old list would otherwise take a revocation back. */
export function isOlderList(candidate: StatusListRecord, held: StatusListRecord | undefined): boolean {
  if (!held) return false;
  if (candidate.issuedAt !== held.issuedAt) return (candidate.issuedAt ?? '') < (held.issuedAt ?? '');
  return (candidate.fetchedAt ?? '') < (held.fetchedAt ?? '');
}

/** `offered`, except where `held` has a newer list or the only one. */
export function newestLists(held: StatusListRecord[], offered: StatusListRecord[]): StatusListRecord[] {
  const lists = new Map(held.map((list) => [list.url, list]));
  for (const list of offered) if (!isOlderList(list, lists.get(list.url))) lists.set(list.url, list);
  return [...lists.values()];
}
