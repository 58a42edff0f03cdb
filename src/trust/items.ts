import { X509Certificate } from 'node:crypto';
import { sha256 } from '../encoding/bytes.ts';
import { fingerprintOf, keyFromJwk } from '../encoding/public-key.ts';
import type { IssuerRecord } from './record.ts';

/** One thing that is held for an issuer, or that is needed and missing. */
export interface TrustItem {
  kind: 'key' | 'certificate' | 'decryption-key' | 'context' | 'status-list';
  label: string;
  /** Of a key, its RFC 7638 thumbprint; of a certificate or context, its SHA-256. */
  fingerprint?: string;
  fetchedAt?: string;
  expires?: string;
  missing?: boolean;
  /** Why the last attempt to fetch it failed. */
  failure?: string;
}

const grouped = (digest: Buffer) =>
  digest
    .toString('hex')
    .toUpperCase()
    .replace(/.{4}\B/g, '$& ');

export function certificateItem(pem: string): TrustItem & { fingerprint: string } {
  const { subject, raw, validToDate } = new X509Certificate(pem);
  const label = (subject as string | undefined)?.split('\n').reverse().join(', ') ?? 'No subject';
  return { kind: 'certificate', label, fingerprint: grouped(sha256(raw)), expires: validToDate.toISOString() };
}

export function itemsOf(issuer: IssuerRecord): TrustItem[] {
  const failureAt = (address: string | undefined) => issuer.failures.find(({ url }) => url === address)?.message;
  const missing = (kind: TrustItem['kind'], urls: string[], held: { url: string }[]) =>
    urls
      .filter((url) => !held.some((item) => item.url === url))
      .map((url): TrustItem => ({ kind, label: url, missing: true, failure: failureAt(url) }));

  return [
    ...issuer.keys.map(({ id, jwk, source }): TrustItem => {
      const key = keyFromJwk(jwk);
      return {
        kind: 'key',
        label: [key.type, id?.replace(issuer.id, '')].filter(Boolean).join(' '),
        fingerprint: fingerprintOf(key),
        fetchedAt: issuer.keySources.find(({ url }) => url === source)?.fetchedAt,
        failure: failureAt(source),
      };
    }),
    ...issuer.anchors.map(certificateItem),
    ...issuer.decryptionKeys.map((key): TrustItem => ({
      kind: 'decryption-key',
      label: `AES-${Buffer.byteLength(key, 'base64url') * 8}`,
    })),
    ...issuer.contexts.map(({ url, document, fetchedAt }): TrustItem => {
      const fingerprint = grouped(sha256(JSON.stringify(document)).subarray(0, 20));
      return { kind: 'context', label: url, fingerprint, fetchedAt, failure: failureAt(url) };
    }),
    ...missing('context', issuer.contextUrls, issuer.contexts),
    ...issuer.statusLists.map(({ url, fetchedAt, expires }): TrustItem => {
      return { kind: 'status-list', label: url, fetchedAt, expires, failure: failureAt(url) };
    }),
    ...missing('status-list', issuer.statusUrls, issuer.statusLists),
  ];
}

const identityOf = ({ kind, label, fingerprint }: TrustItem) => `${kind} ${fingerprint ?? label}`;

/** The items of `issuer` that `other` does not hold. */
export function itemsBeyond(issuer: IssuerRecord | undefined, other: IssuerRecord | undefined): TrustItem[] {
  const held = (record: IssuerRecord | undefined) => (record ? itemsOf(record) : []).filter((item) => !item.missing);
  const known = new Set(held(other).map(identityOf));
  return held(issuer).filter((item) => !known.has(identityOf(item)));
}

/** What the log keeps of a change: fingerprints and addresses, never a key. */
export const changeOf = (before: IssuerRecord | undefined, after: IssuerRecord) => ({
  issuer: after.id,
  name: after.name,
  types: after.types,
  aliases: after.aliases,
  added: itemsBeyond(after, before).map(identityOf),
  removed: itemsBeyond(before, after).map(identityOf),
});
