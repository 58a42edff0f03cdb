// A source is a published list as the station holds it: its newest edition, and what the operator chose for it.
import { z } from 'zod';
import { sha256 } from '../../base/bytes.ts';
import { trustedIssuer, type TrustedIssuer } from '../../credentials/trust-material.ts';
import type { DataFolder } from '../../runtime/data-folder.ts';
import { issuerRecordSchema, type IssuerRecord } from '../record.ts';
import { certificateHash, editionSchema, type Edition, type ListEntry } from './edition.ts';

/** The store and trust packs hold this. */
export const sourceRecordSchema = z.object({
  id: z.string().regex(/^list:[\da-f]+$/),
  name: z.string().min(1).max(200),
  /** Absent for a list that came as a file. */
  url: z.string().max(4096).optional(),
  test: z.boolean(),
  /** The certificate that was bundled, given or confirmed. A VICAL's is kept whole, since an edition may omit it. */
  pin: z.object({ fingerprint: certificateHash, certificate: z.string().optional() }),
  edition: editionSchema,
  /** Who signed this edition. */
  signedBy: certificateHash,
  /** The edition as it was published, in base64. */
  signed: z.base64(),
  fetchedAt: z.iso.datetime(),
  /** Why the last refresh failed. */
  failure: z.object({ code: z.string(), message: z.string() }).optional(),
  crls: issuerRecordSchema.shape.statusLists,
  /** Outlives the entries, so that one which leaves and comes back is still off. */
  switchedOff: z.array(certificateHash),
  /** Those of them that were switched off at this door, in a list that a pack brought. No later pack undoes that. */
  switchedOffHere: z.array(certificateHash).optional(),
  acceptUnknownRevocation: z.boolean(),
  /** The fingerprint of the station whose pack brought it. */
  origin: z.string().optional(),
});

export type SourceRecord = z.output<typeof sourceRecordSchema>;

export const storedSourcesIn = ({ settings }: Pick<DataFolder, 'settings'>) =>
  settings.define('trust-sources', z.array(sourceRecordSchema).default([]));

/** Leaves out address and signer, so that an older edition is known for one wherever it comes from. */
export function sourceIdOf({ kind, scheme, provider }: Edition, test: boolean): string {
  const digest = sha256(JSON.stringify([kind, scheme, provider.toLowerCase(), test]));
  return `list:${digest.toString('hex').slice(0, 16)}`;
}

export function trustedEntries({ edition, switchedOff }: SourceRecord): ListEntry[] {
  const off = new Set(switchedOff);
  return edition.entries.filter(({ fingerprint }) => !off.has(fingerprint));
}

/** Each entry under the id that it would have if added by hand. Status lists that were added that way serve it too. */
export function issuersOf(source: SourceRecord, records: IssuerRecord[]): TrustedIssuer[] {
  const listsById = new Map(records.map(({ id, statusLists }) => [id, statusLists]));
  const crlsByKey = Map.groupBy(
    source.crls.flatMap((crl) => (crl.authorityKeys ?? []).map((key) => ({ key, crl }))),
    ({ key }) => key,
  );
  return trustedEntries(source).map(({ fingerprint, name, certificate, types, subjectHash, keyThumbprint }) => {
    const id = `x509:${fingerprint}`;
    const crls = (crlsByKey.get(keyThumbprint) ?? []).map(({ crl }) => crl);
    return trustedIssuer({
      ...{ id, name, types, anchors: [certificate], statusLists: [...(listsById.get(id) ?? []), ...crls] },
      listed: { subjectHash, acceptUnknownRevocation: source.acceptUnknownRevocation },
    });
  });
}

/** What came and went, for the log and the operator. */
export function entryChanges(before: SourceRecord | undefined, after: SourceRecord | undefined) {
  const lines = (source: SourceRecord | undefined) =>
    (source?.edition.entries ?? []).map(
      ({ name, fingerprint, types }) => `${name}, ${fingerprint}, for ${types.join(', ')}`,
    );
  const [earlier, later] = [new Set(lines(before)), new Set(lines(after))];
  return {
    added: [...later].filter((line) => !earlier.has(line)),
    removed: [...earlier].filter((line) => !later.has(line)),
  };
}

export const sourceChange = (before: SourceRecord | undefined, after: SourceRecord) => ({
  source: after.id,
  name: after.name,
  signer: after.pin.fingerprint,
  sequence: after.edition.sequence,
  issuedAt: after.edition.issuedAt,
  acceptUnknownRevocation: after.acceptUnknownRevocation,
  ...entryChanges(before, after),
});
