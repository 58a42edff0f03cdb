import { dayMs } from '../../base/durations.ts';
import type { TrustedIssuer } from '../../credentials/trust-material.ts';
import { groupedHex } from '../items.ts';
import type { IssuerRecord } from '../record.ts';
import type { Edition } from './edition.ts';
import { knownLists } from './known-lists.ts';
import { trustedEntries, type SourceRecord } from './source.ts';

export interface EntrySummary {
  name: string;
  fingerprint: string;
  types: string[];
  expires: string;
  on: boolean;
}

/** A published list as the operator sees it. */
export interface SourceSummary
  extends
    Pick<SourceRecord, 'id' | 'name' | 'url' | 'test' | 'fetchedAt' | 'acceptUnknownRevocation' | 'origin'>,
    Pick<Edition, 'kind' | 'provider' | 'sequence' | 'issuedAt' | 'nextUpdate' | 'skipped'> {
  /** How many are trusted to issue. */
  entries: number;
  switchedOff: number;
  types: string[];
  /** The fingerprint of the pinned certificate. */
  signer: string;
  terms?: string;
  warnings: string[];
}

const mostNamed = 3;
const longestUnfetchedMs = 30 * dayMs;

function some(names: string[]): string {
  const distinct = [...new Set(names)];
  const rest = distinct.length - mostNamed;
  return distinct.slice(0, mostNamed).join(', ') + (rest > 0 ? ` and ${rest} more` : '');
}

/** A CRL counts for its authority wherever it is held, so one that was added by hand will do. */
function crlWarnings(source: SourceRecord, records: IssuerRecord[], now: string): string[] {
  const crls = [...source.crls, ...records.flatMap(({ statusLists }) => statusLists)];
  const keysOf = (lists: typeof crls) => new Set(lists.flatMap(({ authorityKeys = [] }) => authorityKeys));
  const [held, current] = [keysOf(crls), keysOf(crls.filter(({ expires }) => !expires || expires > now))];
  const lacking = trustedEntries(source).filter(
    ({ crlUrls, keyThumbprint, expires }) => crlUrls.length > 0 && expires > now && !current.has(keyThumbprint),
  );
  const { missing, outdated } = Object.groupBy(lacking, (it) => (held.has(it.keyThumbprint) ? 'outdated' : 'missing'));
  const of = (entries: typeof lacking) => `The certificate revocation list of ${some(entries.map(({ name }) => name))}`;
  return [
    ...(missing ? [`${of(missing)} is missing, so a revoked signer would get in.`] : []),
    ...(outdated ? [`${of(outdated)} is out of date.`] : []),
  ];
}

export function sourceWarnings(source: SourceRecord, records: IssuerRecord[], clock: Date): string[] {
  const { edition, failure, url } = source;
  const now = clock.toISOString();
  const isOverdue = edition.nextUpdate !== undefined && edition.nextUpdate < now;
  const isNeglected = url !== undefined && clock.getTime() - Date.parse(source.fetchedAt) > longestUnfetchedMs;
  const remedy = url ? 'Refresh it while online.' : 'Add the newer file.';
  return [
    source.test && 'This is a test list. Anyone can get a credential from its issuers.',
    edition.closed && 'Its provider has closed this list, so it vouches for nobody.',
    !edition.closed && !edition.entries.length && 'This list names no issuer of IDs, licences or proofs of age.',
    isOverdue && `A newer edition was due on ${edition.nextUpdate?.slice(0, 10)}. This one stays in use. ${remedy}`,
    isNeglected && !isOverdue && `It has not been fetched for more than 30 days. ${remedy}`,
    // A host that cannot be reached is what an offline door expects. An answer that was refused is news.
    failure && failure.code !== 'fetch-failed' && `The last refresh failed. ${failure.message}`,
    ...crlWarnings(source, records, now),
  ].filter((warning) => typeof warning === 'string');
}

/** A switch counts for its own list, and the same certificate may be trusted some other way. */
export function stillTrustedWarnings({ edition, switchedOff }: SourceRecord, issuers: TrustedIssuer[]): string[] {
  if (switchedOff.length === 0) return [];
  const [off, anchors] = [new Set(switchedOff), new Set(issuers.flatMap(({ anchors }) => anchors))];
  const names = edition.entries
    .filter(({ fingerprint, certificate }) => off.has(fingerprint) && anchors.has(certificate))
    .map(({ name }) => name);
  if (names.length === 0) return [];
  return [`Switched off here, but still trusted through another list or as a single issuer: ${some(names)}.`];
}

export function describeSource(source: SourceRecord, records: IssuerRecord[], now: Date): SourceSummary {
  const { id, name, url, test, fetchedAt, acceptUnknownRevocation, origin, edition, pin } = source;
  const { kind, provider, sequence, issuedAt, nextUpdate, skipped } = edition;
  const trusted = trustedEntries(source);
  return {
    ...{ id, name, kind, entries: trusted.length, switchedOff: edition.entries.length - trusted.length, skipped },
    ...{ provider, url, test, sequence, issuedAt, nextUpdate, fetchedAt, acceptUnknownRevocation, origin },
    types: [...new Set(trusted.flatMap(({ types }) => types))],
    signer: groupedHex(pin.fingerprint),
    terms: knownLists.find(({ signers }) => signers.includes(pin.fingerprint))?.terms,
    warnings: sourceWarnings(source, records, now),
  };
}

export function describeEntries({ edition, switchedOff }: SourceRecord): EntrySummary[] {
  const off = new Set(switchedOff);
  return edition.entries
    .map(({ name, fingerprint, types, expires }) => ({
      ...{ name, types, expires },
      fingerprint: groupedHex(fingerprint),
      on: !off.has(fingerprint),
    }))
    .sort((one, other) => one.name.localeCompare(other.name, 'en'));
}
