import { z } from 'zod';
import { parseCertificate } from '../crypto/x509/certificate.ts';
import type { TrustedIssuer } from '../credentials/trust-material.ts';
import { isObject, type JsonObject } from '../base/json.ts';
import { messageOf } from '../base/problem.ts';
import { keyFromJwk } from '../crypto/public-key.ts';

const time = z.iso.datetime();
const address = z.string().min(1).max(4096);

/** Makes a reader's refusal the schema's. */
const readBy = <Input, Output>(read: (value: Input) => Output) =>
  z.transform((value: Input, context) => {
    try {
      return read(value);
    } catch (error) {
      context.issues.push({ code: 'custom', message: messageOf(error), input: value });
      return z.NEVER;
    }
  });

const publicJwk = z.unknown().pipe(readBy((value: unknown) => keyFromJwk(value).jwk));
const certificate = z.string().pipe(readBy((pem: string) => parseCertificate(pem).x509.toString()));

/** A trusted issuer, with where each item came from and when. The store and trust packs hold this. */
export const issuerRecordSchema = z.object({
  id: address,
  name: z.string().min(1).max(4096),
  aliases: z.array(address),
  /** `source` is the address that publishes the key; a refresh replaces only such keys. */
  keys: z.array(z.object({ id: z.string().optional(), jwk: publicJwk, source: address.optional() })),
  anchors: z.array(certificate),
  decryptionKeys: z.array(z.base64url()),
  contexts: z.array(z.object({ url: address, document: z.custom<JsonObject>(isObject), fetchedAt: time.optional() })),
  statusLists: z.array(
    z.object({
      url: address,
      content: z.string(),
      fetchedAt: time.optional(),
      issuedAt: time.optional(),
      expires: time.optional(),
      /** Of CRLs: the thumbprints of the keys that signed them. */
      authorityKeys: z.array(z.string()).optional(),
    }),
  ),
  types: z.array(address),
  keySources: z.array(z.object({ url: address, fetchedAt: time })),
  /** Thumbprints of published keys that the operator has removed, and that a refresh must not bring back. */
  removedKeys: z.array(z.string()),
  /** What its credentials are known to need, whether or not it has been had yet. */
  contextUrls: z.array(address),
  statusUrls: z.array(address),
  /** CRL addresses that a sample's certificates named. Those that its anchors name are read from the anchors. */
  crlUrls: z.array(address).optional(),
  /** Authorities between a sample's signer and an anchor. They only let their own CRLs be checked and stored. */
  intermediates: z.array(certificate).optional(),
  /** CRLs that an anchor names, and that the operator has chosen to do without. */
  removedCrlUrls: z.array(address).optional(),
  /** The certificate that a sample named for a list. It lets the list be stored; only a signed credential makes it count. */
  listAnchors: z.array(z.object({ url: address, anchor: z.string() })).optional(),
  /** Why the last attempt to fetch an address failed. */
  failures: z.array(z.object({ url: address, code: z.string(), message: z.string() })),
  /** `own` for the station's pass issuer, or the fingerprint of the station whose pack brought it. */
  origin: z.string().optional(),
});

export type IssuerRecord = z.output<typeof issuerRecordSchema>;
export type StatusListRecord = IssuerRecord['statusLists'][number];

export const ownOrigin = 'own';

export const recordOf = (issuer: TrustedIssuer): IssuerRecord => ({
  keySources: [],
  removedKeys: [],
  contextUrls: [...new Set(issuer.contexts.map(({ url }) => url))],
  statusUrls: issuer.statusLists.map(({ url }) => url),
  failures: [],
  ...issuer,
});

/** Adds the keys that it does not yet have from the same source. */
export function withKeys(issuer: IssuerRecord, added: IssuerRecord['keys']): IssuerRecord {
  const identity = ({ jwk, source }: IssuerRecord['keys'][number]) => `${keyFromJwk(jwk).thumbprint} ${source ?? ''}`;
  return { ...issuer, keys: [...new Map([...issuer.keys, ...added].map((key) => [identity(key), key])).values()] };
}

export const listsByIssuerSchema = z
  .array(z.object({ issuer: z.string(), lists: issuerRecordSchema.shape.statusLists }))
  .default([]);
