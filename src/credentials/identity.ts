// How a credential is recognised when it is shown a second time. Stored uses are keyed by these identifiers, so the
// way that a released one is derived never changes.
import { passListName } from './status/pass-list.ts';
import type { StatusEntry } from './status/entry.ts';

/** Further names, for a credential whose holder can choose among proofs that sign different views of it. */
export interface Aliases {
  /** A use is recorded under these too. */
  recorded: string[];
  /** A use under one of these, or under the identity, was a use of this credential. */
  sought: string[];
}

export interface Identity {
  /** The same for one credential over any channel, in any encoding and with any disclosure. */
  identity: string;
  aliases?: Aliases;
  /** From when no form of the credential is valid; absent if it has no end that every form must show. */
  validUntil?: string;
}

/** The part of a credential's signed content that its identity comes from. */
interface Identifiable {
  digest: Buffer;
  identity?: Identity;
  status: StatusEntry[];
  validity: { until: Date[] };
}

/** A Lintel pass is one admission in all its formats. What they have in common is their index in the status list. */
function passIdentity({ status }: Identifiable, issuerId: string): string | undefined {
  for (const entry of status) {
    if (!('index' in entry)) continue;
    const list = passListName(entry.url);
    if (list) return JSON.stringify([issuerId, list.replace(/#.*/, ''), entry.index]);
  }
  return undefined;
}

/** The latest bound, since a holder may be able to withhold an earlier one next time. */
export function latestOf(ends: Date[]): string | undefined {
  const latest = new Date(Math.max(...ends.map(Number)));
  // Later years do not sort as text.
  return latest.getUTCFullYear() <= 9999 ? latest.toISOString() : undefined;
}

export function identityOf(content: Identifiable, issuerId: string): Identity {
  const own = content.identity ?? {
    identity: content.digest.toString('base64url'),
    validUntil: latestOf(content.validity.until),
  };
  const pass = passIdentity(content, issuerId);
  return pass ? { identity: pass, validUntil: own.validUntil } : own;
}
