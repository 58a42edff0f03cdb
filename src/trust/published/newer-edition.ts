import { newestLists } from '../list-order.ts';
import type { TrustStore } from '../store.ts';
import { compareEditions } from './edition.ts';
import type { SourceRecord } from './source.ts';

/** `source`, with whatever is newer in another copy of it. Neither a pack nor a restore may wind a list back. */
export function withNewerEdition(source: SourceRecord, other: SourceRecord | undefined): SourceRecord {
  if (!other) return source;
  const { edition, signed, signedBy, pin, fetchedAt } =
    compareEditions(other.edition, source.edition) > 0 ? other : source;
  return { ...source, edition, signed, signedBy, pin, fetchedAt, crls: newestLists(other.crls, source.crls) };
}

/** After a restore. It makes no list trusted. */
export function takeNewerEditions(trust: TrustStore, seen: SourceRecord[]): void {
  const putSources = trust.sources().map((source) =>
    withNewerEdition(
      source,
      seen.find(({ id }) => id === source.id),
    ),
  );
  if (putSources.length > 0) trust.write({ putSources });
}
