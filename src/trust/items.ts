import { X509Certificate } from 'node:crypto';
import { isCrlText } from '../credentials/status/crl.ts';
import { sha256 } from '../base/bytes.ts';
import { excerpt } from '../base/problem.ts';
import { fingerprintOf, keyFromJwk, sameFingerprint } from '../crypto/public-key.ts';
import { crlUrlsOf, missingCrls, statusUrlsOf } from './crl-addresses.ts';
import type { IssuerRecord } from './record.ts';

/** One thing that is held for an issuer, or that is needed and missing. */
export interface TrustItem {
  kind: 'key' | 'certificate' | 'decryption-key' | 'context' | 'status-list' | 'crl';
  label: string;
  /** Of a key, its RFC 7638 thumbprint; of a certificate or context, its SHA-256. */
  fingerprint?: string;
  fetchedAt?: string;
  expires?: string;
  missing?: boolean;
  /** Why the last attempt to fetch it failed. */
  failure?: string;
}

export const groupedHex = (hex: string) => hex.toUpperCase().replace(/.{4}\B/g, '$& ');

const grouped = (digest: Buffer) => groupedHex(digest.toString('hex'));

const contextFingerprint = (document: object) => grouped(sha256(JSON.stringify(document)).subarray(0, 20));

const decryptionLabel = (key: string) => `AES-${Buffer.byteLength(key, 'base64url') * 8}`;
const decryptionFingerprint = (key: string) => grouped(sha256(`lintel decryption key ${key}`).subarray(0, 8));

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
        label: `${key.type} ${excerpt(id?.replace(/.*[#/]/s, '') ?? '', 24)}`.trim(),
        fingerprint: fingerprintOf(key),
        fetchedAt: issuer.keySources.find(({ url }) => url === source)?.fetchedAt,
        failure: failureAt(source),
      };
    }),
    ...issuer.anchors.map(certificateItem),
    ...issuer.decryptionKeys.map((key): TrustItem => ({
      kind: 'decryption-key',
      label: decryptionLabel(key),
      fingerprint: decryptionFingerprint(key),
    })),
    ...issuer.contexts.map(({ url, document, fetchedAt }): TrustItem => {
      const fingerprint = contextFingerprint(document);
      return { kind: 'context', label: url, fingerprint, fetchedAt, failure: failureAt(url) };
    }),
    ...missing('context', issuer.contextUrls, issuer.contexts),
    ...issuer.statusLists.map(({ url, content, fetchedAt, expires }): TrustItem => {
      return {
        kind: isCrlText(content) ? 'crl' : 'status-list',
        label: url,
        fetchedAt,
        expires,
        failure: failureAt(url),
      };
    }),
    ...missing('status-list', statusUrlsOf(issuer), issuer.statusLists),
    ...missing('crl', [...new Set(missingCrls(issuer).map(({ url }) => url))], []),
  ];
}

export const identityOf = ({ kind, label, fingerprint }: TrustItem) => `${kind} ${fingerprint ?? label}`;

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

/** Takes out what has this fingerprint or address. */
export function withoutItem(issuer: IssuerRecord, item: string): IssuerRecord {
  const differs = (fingerprint: string) => !sameFingerprint(fingerprint, item);
  const removed = issuer.keys.map(({ jwk }) => keyFromJwk(jwk)).filter((key) => !differs(fingerprintOf(key)));
  const contexts = issuer.contexts.filter(({ url, document }) => url !== item && differs(contextFingerprint(document)));
  const holds = (held: { url: string }[], url: string) => held.some((context) => context.url === url);
  return {
    ...issuer,
    keys: issuer.keys.filter(({ jwk }) => differs(fingerprintOf(keyFromJwk(jwk)))),
    removedKeys: [...issuer.removedKeys, ...removed.map(({ thumbprint }) => thumbprint)],
    anchors: issuer.anchors.filter((pem) => differs(certificateItem(pem).fingerprint)),
    decryptionKeys: issuer.decryptionKeys.filter((key) => differs(decryptionFingerprint(key))),
    contexts,
    contextUrls: issuer.contextUrls.filter(
      (url) => url !== item && (holds(contexts, url) || !holds(issuer.contexts, url)),
    ),
    statusLists: issuer.statusLists.filter(({ url }) => url !== item),
    statusUrls: issuer.statusUrls.filter((url) => url !== item),
    ...(crlUrlsOf(issuer).includes(item) && {
      crlUrls: (issuer.crlUrls ?? []).filter((url) => url !== item),
      removedCrlUrls: [...(issuer.removedCrlUrls ?? []), item],
    }),
    failures: issuer.failures.filter(({ url }) => url !== item),
  };
}
