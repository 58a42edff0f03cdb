import { isDeepStrictEqual } from 'node:util';
import { z } from 'zod';
import type { TrustedIssuer } from '../credentials/trust-material.ts';
import type { JsonObject } from '../base/json.ts';
import { excerpt, Problem } from '../base/problem.ts';
import { parseWith } from '../base/schema.ts';
import { transact } from '../db/database.ts';
import { withoutImpostors } from './controllers.ts';
import { changeOf, itemsOf, withoutItem, type TrustItem } from './items.ts';
import { issuerRecordSchema, ownOrigin, recordOf, type IssuerRecord } from './record.ts';
import { issuersOf, storedSourcesIn, trustedEntries, type SourceRecord } from './published/source.ts';
import { sourceWarnings } from './published/summary.ts';
import { warningsOf } from './warnings.ts';
import type { DataFolder } from '../runtime/data-folder.ts';
import { watchVersion, type VersionWatch } from '../db/watch-version.ts';
import { openKeptLists, type SeenLists } from './kept-lists.ts';

/** An issuer as the operator sees it. */
export interface IssuerSummary extends Pick<IssuerRecord, 'id' | 'name' | 'aliases' | 'types' | 'origin'> {
  items: TrustItem[];
  warnings: string[];
}

interface TrustChanges {
  put?: IssuerRecord[];
  remove?: string[];
  seen?: SeenLists;
  putSources?: SourceRecord[];
  removeSources?: string[];
}

export interface TrustStore extends VersionWatch {
  /** Rises with each change, whichever process made it. */
  revision(): number;
  /** What credentials are verified against. The same array until something changes. */
  issuers(): TrustedIssuer[];
  /** The stored issuers, without those given for this run only. */
  records(): IssuerRecord[];
  /** The published lists, whose entries are among `issuers()`. */
  sources(): SourceRecord[];
  find(id: string): IssuerRecord | undefined;
  /** By id, or by a name that only one issuer has. Throws if there is none. */
  choose(idOrName: string): IssuerRecord;
  list(): IssuerSummary[];
  /** Counts each entry of a list, and leaves out the station's own pass issuer. */
  count(): number;

  /**
   * Adds or replaces an issuer. `before` is what `added` was made from, and must still be what is stored. The issuer is
   * the door's own from then on, even if a pack brought it first.
   */
  put(before: IssuerRecord | undefined, added: IssuerRecord, details?: IssuerDetails): IssuerSummary;
  change(idOrName: string, details: IssuerDetails): IssuerSummary;
  /** Removes one key, certificate or list, by its fingerprint or address. */
  removeItem(idOrName: string, item: string): IssuerSummary;
  remove(idOrName: string): IssuerRecord;
  /** Stores and removes issuers, together with the log entry if there is one. Their status lists are remembered. */
  write(changes: TrustChanges, entry?: { action: string; details: JsonObject }): void;
  /** Stored like any other, so that commands and trust packs have it too. */
  setOwnIssuer(issuer: TrustedIssuer): void;

  /** An issuer's status lists that are remembered outside its record, so that an older one cannot undo a revocation. */
  keptLists(id: string): IssuerRecord['statusLists'];
  /** Every list that is in use or kept. */
  seenLists(): SeenLists;
  /** The kept lists of venue passes, which travel in trust packs. */
  earlierLists(): SeenLists;

  warningsFor(record: IssuerRecord, maxAgeHours?: number): string[];
  warnings(): { issuer: string; message: string }[];
}

const words = z.array(z.string().trim().min(1).max(4096)).max(100);

/** What the operator may say of an issuer. */
export const issuerDetailsSchema = z.object({
  name: z.string().trim().min(1, 'An issuer needs a name.').max(80, 'A name has at most 80 characters.').optional(),
  types: words.optional(),
  aliases: words.optional(),
});

export type IssuerDetails = z.input<typeof issuerDetailsSchema>;

export function openTrustStore(
  folder: DataFolder,
  extra: TrustedIssuer[],
  statusMaxAgeHours: () => number,
): TrustStore {
  const { db, secrets } = folder;
  const revision = folder.settings.define('trust-revision', z.int().default(0));
  const watch = watchVersion(() => revision.get());
  const readAll = db.prepare<[], string>('SELECT record FROM issuers ORDER BY rowid').pluck();
  const upsert = db.prepare('INSERT INTO issuers VALUES (:id, :record) ON CONFLICT DO UPDATE SET record = :record');
  const erase = db.prepare('DELETE FROM issuers WHERE id = ?');
  const kept = openKeptLists(folder);
  const storedSources = storedSourcesIn(folder);
  let cache:
    { revision: number; records: IssuerRecord[]; sources: SourceRecord[]; issuers: TrustedIssuer[] } | undefined;

  function mapSecrets(record: IssuerRecord, convert: typeof secrets.seal): IssuerRecord {
    const converted = (key: string) => convert('decryption-key', Buffer.from(key, 'base64url')).toString('base64url');
    return { ...record, decryptionKeys: record.decryptionKeys.map(converted) };
  }

  function load() {
    const now = revision.get();
    if (cache?.revision === now) return cache;
    const records = readAll.all().map((text) => mapSecrets(JSON.parse(text) as IssuerRecord, secrets.unseal));
    const sources = storedSources.get();
    const added = records.map((record) => kept.withEarlier(record));
    const loaded = {
      revision: now,
      records,
      sources,
      issuers: [
        ...added,
        ...withoutImpostors(extra, records),
        ...sources.flatMap((source) => issuersOf(source, added)),
      ],
    };
    // What is read inside a transaction may yet be rolled back.
    if (!db.inTransaction) cache = loaded;
    return loaded;
  }

  const records = () => load().records;
  const find = (id: string) => records().find((record) => record.id === id);

  const sources = () => load().sources;

  function writeSources({ putSources = [], removeSources = [] }: TrustChanges): void {
    if (putSources.length + removeSources.length === 0) return;
    const byId = new Map([...storedSources.get(), ...putSources].map((source) => [source.id, source]));
    storedSources.set([...byId.values()].filter(({ id }) => !removeSources.includes(id)));
  }

  function write(changes: TrustChanges, entry?: { action: string; details: JsonObject }) {
    const apply = () => {
      kept.update(records(), changes);
      for (const id of changes.remove ?? []) erase.run(id);
      for (const record of changes.put ?? []) {
        upsert.run({ id: record.id, record: JSON.stringify(mapSecrets(record, secrets.seal)) });
      }
      writeSources(changes);
      revision.set(revision.get() + 1);
    };
    if (entry) folder.logged(entry.action, entry.details, apply);
    else transact(db, apply);
    if (!db.inTransaction) watch.announceChange();
  }

  function choose(idOrName: string): IssuerRecord {
    const named = records().filter(({ name }) => name.toLowerCase() === idOrName.toLowerCase());
    const record = find(idOrName) ?? (named.length === 1 ? named[0] : undefined);
    if (record?.origin === ownOrigin) {
      throw new Problem('bad-input', "This is the station's own pass issuer. Revoke its passes instead.");
    }
    if (record) return record;
    const cause = named.length ? 'Several issuers have the name' : 'No trusted issuer has the id or name';
    throw new Problem('bad-input', `${cause} "${excerpt(idOrName)}".`);
  }

  const warningsFor = (record: IssuerRecord, maxAgeHours = statusMaxAgeHours()) =>
    warningsOf(record, maxAgeHours, folder.clock());

  function describe(record: IssuerRecord) {
    const { id, name, aliases, types, origin } = record;
    return { id, name, aliases, types, origin, items: itemsOf(record), warnings: warningsFor(record) };
  }

  function put(before: IssuerRecord | undefined, changed: IssuerRecord, details: IssuerDetails = {}) {
    const {
      name = changed.name,
      types = changed.types,
      aliases = changed.aliases,
    } = issuerDetailsSchema.parse(details);
    // By the same schema as a trust pack, so that what is stored can always be packed.
    const record = parseWith(issuerRecordSchema, { ...changed, name, types, aliases }, 'The issuer');
    transact(db, () => {
      if (!isDeepStrictEqual(find(record.id), before)) {
        throw new Problem('changed-meanwhile', 'The issuer was changed meanwhile. Look it up again.');
      }
      write({ put: [record] }, { action: before ? 'trust-changed' : 'trust-added', details: changeOf(before, record) });
    });
    watch.announceChange();
    return describe(record);
  }

  return {
    ...watch,
    revision: () => revision.get(),
    records,
    sources,
    find,
    choose,
    write,
    put: (before: IssuerRecord | undefined, { origin: _origin, ...added }: IssuerRecord, details?: IssuerDetails) =>
      put(before, added, details),
    keptLists: kept.of,
    seenLists: (): SeenLists => [
      ...records().map(({ id, statusLists }) => ({ issuer: id, lists: statusLists })),
      ...kept.all(),
    ],
    earlierLists: kept.passLists,
    list: () => records().map(describe),
    change(idOrName: string, details: IssuerDetails) {
      const record = choose(idOrName);
      return put(record, record, details);
    },
    removeItem(idOrName: string, item: string) {
      const record = choose(idOrName);
      const rest = withoutItem(record, item);
      if (!isDeepStrictEqual(rest, record)) return put(record, rest);
      throw new Problem('bad-input', `${record.name} has no item with the fingerprint or address "${excerpt(item)}".`);
    },
    issuers: () => load().issuers,
    count: () =>
      records().filter(({ origin }) => origin !== ownOrigin).length +
      extra.length +
      sources().flatMap(trustedEntries).length,
    setOwnIssuer(issuer: TrustedIssuer): void {
      // Its lists are made here, so they are never stale here. Their `fetchedAt` is the time of signing.
      const statusLists = issuer.statusLists.map(({ fetchedAt, ...list }) => ({ ...list, issuedAt: fetchedAt }));
      const record = { ...recordOf(issuer), statusLists, origin: ownOrigin };
      const before = records().filter(({ origin }) => origin === ownOrigin);
      if (JSON.stringify(before) === JSON.stringify([record])) return;
      write({ put: [record], remove: before.map(({ id }) => id).filter((id) => id !== record.id) });
    },
    remove(idOrName: string): IssuerRecord {
      const record = choose(idOrName);
      write({ remove: [record.id] }, { action: 'trust-removed', details: { issuer: record.id, name: record.name } });
      return record;
    },
    warningsFor,
    warnings: () =>
      [
        ...records().map((record) => [record.name, warningsFor(record)] as const),
        ...sources().map((source) => [source.name, sourceWarnings(source, records(), folder.clock())] as const),
      ].flatMap(([issuer, messages]) => messages.map((message) => ({ issuer, message }))),
  };
}
