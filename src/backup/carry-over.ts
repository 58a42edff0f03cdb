// A restore brings back the rules and the log. It must not bring back what has been ended since: a revoked pass,
// a used one, a superseded trust pack. Those facts only ever grow, so they are merged in from what it replaces.
import { existsSync } from 'node:fs';
import { Problem } from '../base/problem.ts';
import { databasePath, transact } from '../db/database.ts';
import { openPassCodes } from '../passes/download/codes.ts';
import { localKeyName } from '../people/pseudonyms.ts';
import { mergePasses, mergeUses } from './merge.ts';
import { mergeMovements } from '../people/restore.ts';
import { openSecrets } from '../db/secrets.ts';
import { takeNewerEditions } from '../trust/published/newer-edition.ts';
import { storedSourcesIn, trustedEntries, type SourceRecord } from '../trust/published/source.ts';
import { withKeys, ownOrigin, type IssuerRecord } from '../trust/record.ts';
import { openDataFolder, type DataFolder } from '../runtime/data-folder.ts';
import { issuerSecretName, openOwnIssuer } from '../passes/issuer/own-issuer.ts';
import { listsOf, openKeptLists } from '../trust/kept-lists.ts';
import { takeNewerLists } from '../packs/newer-lists.ts';
import { openPackHistory } from '../packs/pack-history.ts';
import { openRules } from '../packs/rules.ts';
import type { TrustStore } from '../trust/store.ts';
import { replacedFolders } from '../db/replaced-folders.ts';

/** Without the master key, which may be in a keychain or lost. Decryption keys stay sealed, and are not used. */
const issuersIn = ({ db }: DataFolder) =>
  db
    .prepare<[], string>('SELECT record FROM issuers')
    .pluck()
    .all()
    .map((text) => JSON.parse(text) as IssuerRecord);

/** Keys are made when first needed, so the backup may lack one. Rows made under another key are of no use. */
function shareSecret(name: string, earlier: DataFolder, restored: DataFolder): void {
  const theirs = openSecrets(earlier.db, restored.dataDir).get(name);
  if (!theirs || restored.secrets.getOrCreate(name, () => theirs).equals(theirs)) return;
  throw new Problem('storage', `The backup has another ${name}.`);
}

/** A newer list may be signed with a newer key, and a key that its source has withdrawn stays so. */
function withNewerKeys(record: IssuerRecord, earlier: IssuerRecord | undefined): IssuerRecord {
  const newer = (earlier?.keySources ?? []).filter(({ url, fetchedAt }) =>
    record.keySources.some((source) => source.url === url && source.fetchedAt < fetchedAt),
  );
  if (!earlier || !newer.length) return record;
  const isRenewed = (address: string | undefined) => newer.some(({ url }) => url === address);
  const rest = { ...record, keys: record.keys.filter(({ source }) => !isRenewed(source)) };
  const keys = earlier.keys.filter(({ source }) => isRenewed(source));
  return { ...withKeys(rest, keys), keySources: [...record.keySources.filter(({ url }) => !isRenewed(url)), ...newer] };
}

function carryTrust(earlier: DataFolder, restored: DataFolder, trust: TrustStore): void {
  const issuers = issuersIn(earlier);
  const heldThen = (id: string) => issuers.find((issuer) => issuer.id === id);
  const newerPacks = openPackHistory(restored).takeNewer(openPackHistory(earlier).imports());
  const isDropped = ({ id, origin = '' }: IssuerRecord) => {
    const pack = newerPacks.get(origin);
    return pack !== undefined && !(pack.issuers?.includes(id) ?? heldThen(id));
  };
  const { dropped = [], staying = [] } = Object.groupBy(trust.records(), (it) =>
    isDropped(it) ? 'dropped' : 'staying',
  );
  trust.write({ put: staying.map((it) => withNewerKeys(it, heldThen(it.id))), remove: dropped.map(({ id }) => id) });

  const inUse = issuers.map(({ id, statusLists }) => ({ issuer: id, lists: statusLists }));
  takeNewerLists(trust, [...inUse, ...openKeptLists(earlier).all()]);

  const isDroppedList = ({ id, origin = '' }: SourceRecord) => newerPacks.get(origin)?.issuers?.includes(id) === false;
  trust.write({
    removeSources: trust
      .sources()
      .filter(isDroppedList)
      .map(({ id }) => id),
  });
  takeNewerEditions(trust, storedSourcesIn(earlier).get());
}

/** Each step stands alone: a restore is often the remedy for a damaged database, and what can be read is kept. */
function carryFrom(path: string, restored: DataFolder, trust: TrustStore) {
  const found: { whole: boolean; series?: number; issuers?: string[]; sources?: SourceRecord[] } = { whole: true };
  function attempt(step: () => void): void {
    try {
      step();
    } catch {
      found.whole = false;
    }
  }
  attempt(() => {
    const earlier = openDataFolder({ dataDir: path });
    try {
      if (earlier.stationId === restored.stationId) {
        attempt(() => {
          shareSecret(issuerSecretName, earlier, restored);
          mergePasses(earlier.db, restored.db);
          found.series = openOwnIssuer(earlier, trust).series();
        });
        attempt(() => {
          shareSecret(localKeyName, earlier, restored);
          mergeUses(earlier.db, restored.db);
          mergeMovements(earlier, restored);
        });
        attempt(() => {
          openPackHistory(restored).continueAfter(openPackHistory(earlier).lastSequence());
          found.sources = storedSourcesIn(earlier).get();
          found.issuers = [...issuersIn(earlier), ...found.sources].map(({ id }) => id);
        });
      }
      carryTrust(earlier, restored, trust);
    } finally {
      earlier.close();
    }
  });
  return found;
}

/** From the database in `dataDir`, and from those that earlier restores have set aside there. */
export function carryOver(restored: DataFolder, dataDir: string) {
  const { trust } = openRules(restored);
  const own = openOwnIssuer(restored, trust);
  return transact(restored.db, () => {
    const current = existsSync(databasePath(dataDir)) ? carryFrom(dataDir, restored, trust) : undefined;
    const unreadable = replacedFolders(dataDir).filter((path) => !carryFrom(path, restored, trust).whole);
    // Only the database that has been issuing in a series knows which of its indexes are taken.
    own.continueIn(current?.series);
    if (restored.secrets.get(issuerSecretName)) {
      own.recover(listsOf(trust.seenLists(), own.issuer().id));
      own.publish();
    }
    openPackHistory(restored).continueAfter();
    // A download code may have been redeemed since.
    openPassCodes(restored.db).clear();
    const isBack = ({ id, origin }: IssuerRecord | SourceRecord) =>
      origin !== ownOrigin && current?.issuers?.includes(id) === false;
    const switchedOnAgain = trust.sources().flatMap((source) => {
      const off = new Set(current?.sources?.find(({ id }) => id === source.id)?.switchedOff);
      return trustedEntries(source).filter(({ fingerprint }) => off.has(fingerprint));
    });
    const back = [...trust.records(), ...trust.sources()].filter(isBack);
    return {
      carriedOver: current?.series !== undefined && current.whole,
      unreadable,
      replacedUnreadable: current?.whole === false,
      trustedAgain: [...back, ...switchedOnAgain].map(({ name }) => name),
    };
  });
}
