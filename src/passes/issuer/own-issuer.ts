import { z } from 'zod';
import { issuerSecretSchema, generateIssuerSecret, openIssuer, trustRecordOf, type Issuer } from './issuer.ts';
import { newSeries, seriesAt, signStatusLists, statusIndexOf, type Revocations } from './status-lists.ts';
import { transact } from '../../db/database.ts';
import { openPassRows } from '../rows.ts';
import { revokedIn } from '../../trust/pass-lists.ts';
import type { StatusListRecord } from '../../trust/record.ts';
import type { DataFolder } from '../../runtime/data-folder.ts';
import { openPreferences } from '../../runtime/preferences.ts';
import type { TrustStore } from '../../trust/store.ts';

export type OwnTrust = Pick<TrustStore, 'setOwnIssuer' | 'find'>;

export const issuerSecretName = 'pass-issuer';

/** New passes go into `current`. Lists are signed for each of `all`. */
const seriesSchema = z.object({ current: z.int(), all: z.array(z.int()) }).default({ current: 0, all: [0] });

export interface OwnIssuer {
  issuer: () => Issuer;
  name(): string;
  /** Gives the door, and so the next trust pack, the issuer's keys and newly signed status lists. */
  publish(): void;
  isPublished(): boolean;
  /** Takes back what a restore made the station forget, from lists that it signed itself. */
  recover(lists: StatusListRecord[]): void;
  /** The series of status indexes that new passes go into. */
  series(): number;
  /** By default in a new series, whose indexes no pass can have. */
  continueIn(series?: number): void;
  revocations: Revocations;
}

/** The station as an issuer. Its keys are made when first needed, and sealed under the folder's master key. */
export function openOwnIssuer(folder: DataFolder, trust: OwnTrust): OwnIssuer {
  const rows = openPassRows(folder.db);
  const series = folder.settings.define('status-series', seriesSchema);
  const preferences = openPreferences(folder);
  let opened: Issuer | undefined;
  let published = false;

  function issuer(): Issuer {
    if (opened) return opened;
    const secret = folder.secrets.getOrCreate(issuerSecretName, () =>
      Buffer.from(JSON.stringify(generateIssuerSecret())),
    );
    return (opened = openIssuer(issuerSecretSchema.parse(JSON.parse(secret.toString()))));
  }

  const name = () => preferences.get().venueName || 'Lintel station';

  function publish(): void {
    const own = issuer();
    // Under the write lock, so that lists read before another process's revocation cannot be stored after it.
    transact(folder.db, () => {
      const revoked = rows.revokedIndexes();
      const statusLists = series.get().all.flatMap((each) => signStatusLists(own, revoked, folder.clock(), each));
      trust.setOwnIssuer({ ...trustRecordOf(own, name()), statusLists });
    });
    published = true;
  }

  const addSeries = (added: number[], current = series.get().current) =>
    series.set({ current, all: [...new Set([...series.get().all, ...added, current])] });

  function recover(lists: StatusListRecord[]): void {
    if (!lists.length || !folder.secrets.get(issuerSecretName)) return;
    const genuine = lists.flatMap((list) => {
      const places = revokedIn(issuer().id, list);
      return places ? [{ series: seriesAt(list.url), places: [...places] }] : [];
    });
    const marked = new Set(genuine.flatMap((list) => list.places.map((place) => statusIndexOf(list.series, place))));
    const forgotten = marked.difference(new Set(rows.revokedIndexes()));
    if (!forgotten.size && genuine.every((list) => series.get().all.includes(list.series))) return;
    transact(folder.db, () => {
      for (const index of forgotten) rows.revokeIndex(index, folder.clock());
      addSeries(genuine.map((list) => list.series));
      publish();
      folder.log.append({ kind: 'system', action: 'revocations-recovered', details: { count: forgotten.size } });
    });
  }

  return {
    issuer,
    name,
    publish,
    isPublished: () => published,
    recover,
    series: () => series.get().current,
    revocations: {
      issuer,
      allSeries: () => series.get().all,
      revokedIndexes: rows.revokedIndexes,
      // Every revocation publishes, and the store keeps one object for a record until it changes.
      revision: () => trust.find(issuer().id),
    },
    continueIn: (current = newSeries()) => addSeries([], current),
  };
}
