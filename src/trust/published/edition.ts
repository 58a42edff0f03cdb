// One edition of a published list, as its reader gives it once the signature and the signer hold.
import { z } from 'zod';
import { excerpt, malformed } from '../../base/problem.ts';
import { parseInstant } from '../../base/time.ts';

const time = z.iso.datetime();
/** The SHA-256 of a certificate, in hex. */
export const certificateHash = z.string().regex(/^[\da-f]{64}$/);

const entrySchema = z.object({
  fingerprint: certificateHash,
  name: z.string().min(1).max(200),
  /** PEM. */
  certificate: z.string(),
  /** Never empty: an issuer without types would be trusted for all. */
  types: z.array(z.string().min(1)).min(1),
  // Read from the certificate once, so that neither a screen nor the door has to parse a thousand of them.
  subjectHash: z.string(),
  keyThumbprint: z.string(),
  expires: time,
  crlUrls: z.array(z.string()),
});

export const editionSchema = z.object({
  kind: z.enum(['vical', 'etsi-119612', 'etsi-119602']),
  /** With `kind` and `provider`, tells one list from another: an ETSI list's type and territory. */
  scheme: z.string(),
  provider: z.string(),
  /** A VICAL has none that can be relied on, and is ordered by date. */
  sequence: z.int().optional(),
  issuedAt: time,
  nextUpdate: time.optional(),
  closed: z.boolean(),
  /** Of the signed content. */
  digest: z.string(),
  entries: z.array(entrySchema),
  /** Entries that could not be used. */
  skipped: z.int(),
  /** When the first entry that is listed ahead of its time begins to count. */
  nextStart: time.optional(),
  /** Who may sign the next edition, where the list says so. */
  nextSigners: z.array(certificateHash),
});

export type Edition = z.output<typeof editionSchema>;
export type ListEntry = z.output<typeof entrySchema>;

export const shownText = (text: string) => excerpt(text.trim().replace(/\s+/g, ' '), 79);

export function timeOf(value: unknown, what: string): string {
  const instant = value instanceof Date ? value : typeof value === 'string' ? parseInstant(value.trim()) : undefined;
  const text = instant?.toJSON();
  if (!text || !time.safeParse(text).success) throw malformed(`The list's ${what} is missing or is not a time.`);
  return text;
}

export function sequenceOf(value: unknown): number {
  const digits = typeof value === 'number' || typeof value === 'string' ? String(value).trim() : '';
  if (!/^\d{1,15}$/.test(digits)) throw malformed("The list's sequence number is missing or is not a whole number.");
  return Number(digits);
}

/** Negative if `one` is the older. */
export const compareEditions = (one: Edition, other: Edition) =>
  (one.sequence ?? 0) - (other.sequence ?? 0) || Date.parse(one.issuedAt) - Date.parse(other.issuedAt);
