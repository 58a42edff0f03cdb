// Checks a fetched list. A long CRL takes a second to read, and a short status list may inflate to megabytes.
import { asideIn } from '../base/aside.ts';
import { siblingModule } from '../base/module-path.ts';
import { excerpt } from '../base/problem.ts';
import { updatedCrls } from './crl-update.ts';
import { refuseFutureDate } from './future-date.ts';
import type { jobs } from './list-checks.entry.ts';
import { signedListIn } from './list-file.ts';
import type { IssuerRecord, StatusListRecord } from './record.ts';

const aside = asideIn<typeof jobs>(siblingModule(import.meta.url, 'list-checks.entry'));

/** A CRL of this size is read in a few milliseconds. */
const shortBytes = 16 * 1024;

export const signedListAside = async (bytes: Uint8Array) =>
  bytes.length <= shortBytes ? signedListIn(bytes) : aside('signedListIn', bytes);

/** As `updatedCrls`. */
export async function checkedCrls(url: string, content: string, issuer: IssuerRecord, now: Date) {
  const held = issuer.statusLists.find((list) => list.url === url);
  if (content.length + (held?.content.length ?? 0) <= shortBytes) return updatedCrls(url, content, issuer, now);
  return aside('updatedCrls', url, content, { ...issuer, statusLists: held ? [held] : [] }, now);
}

/** Throws unless the issuer signed the list, for this address. */
export async function checkedList(
  url: string,
  content: string,
  issuer: IssuerRecord,
  now: Date,
): Promise<StatusListRecord> {
  const anchor = issuer.listAnchors?.find((named) => named.url === url)?.anchor;
  const { issuedAt, expires } = await aside(
    'inspectStatusList',
    { url, content },
    { ...issuer, statusLists: [] },
    now,
    anchor,
  );
  refuseFutureDate(`The status list at ${excerpt(url)}`, issuedAt, now);
  return {
    url,
    content,
    fetchedAt: now.toISOString(),
    issuedAt: issuedAt?.toISOString(),
    expires: expires?.toISOString(),
  };
}
