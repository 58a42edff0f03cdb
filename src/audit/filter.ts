import { z } from 'zod';
import { channelNames } from '../base/channel-names.ts';
import type { Entry } from '../runtime/audit-entry.ts';

const instant = z.iso.datetime({ offset: true }).transform((text) => new Date(text).toISOString());
const words = z.string().trim().min(1).max(500);

export const filterSchema = z
  .strictObject({
    /** At or after this time. */
    from: instant,
    /** Before this time. */
    to: instant,
    kind: z.enum(['check-in', 'attendant', 'operator', 'system']),
    decision: z.enum(['accept', 'review', 'reject']),
    channel: z.enum(channelNames),
    /** Part of the issuer's identifier. */
    issuer: words,
    /** A reason's code. */
    reason: words,
    /** Part of any value in the entry. */
    search: words,
  })
  .partial();

export type Filter = z.infer<typeof filterSchema>;

export const isUnfiltered = (filter: Filter) => !Object.values(filter).some(Boolean);

export const describeFilter = (filter: Filter) =>
  Object.entries(filter)
    .filter(([, value]) => value)
    .map(([name, value]) => `${name}: ${value}`)
    .join(', ');

function mentions(value: unknown, lowerCased: string): boolean {
  if (typeof value === 'string' || typeof value === 'number') return String(value).toLowerCase().includes(lowerCased);
  return typeof value === 'object' && value !== null && Object.values(value).some((part) => mentions(part, lowerCased));
}

/** Hashes and salts are left out, since a short word turns up in them by chance. */
function found({ hash, previous, personalHash, stationId, personal, ...rest }: Entry, search: string): boolean {
  return search === hash || mentions([rest, personal?.pseudonym, personal?.claims, personal?.note], search);
}

export function matches(entry: Entry, { from, to, kind, decision, channel, issuer, reason, search }: Filter): boolean {
  return (
    (!from || entry.time >= from) &&
    (!to || entry.time < to) &&
    (!kind || entry.kind === kind) &&
    (!decision || entry.decision === decision) &&
    (!channel || entry.channel === channel) &&
    (!issuer || mentions(entry.issuer, issuer.toLowerCase())) &&
    (!reason || (entry.reasons ?? []).some(({ code }) => code === reason)) &&
    (!search || found(entry, search.toLowerCase()))
  );
}
