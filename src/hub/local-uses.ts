import { transact, type Database } from '../db/database.ts';
import { isExpiredUse, type Keeping, type UseExpiry } from '../people/use-retention.ts';

/** An admission at this door. Times are ISO text, which sorts. */
export interface Use extends Keeping {
  checkInId: string;
  /** What it is recorded under. The first is the one in the log. */
  pseudonyms: string[];
  /** What an earlier use may have been recorded under. */
  sought: string[];
  at: string;
  /** A use at or after this time makes this one a second entry; null for any use at all. */
  since: string | null;
}

/** Waits without a pseudonym, since a station that has never reached the hub lacks the key to make one. */
export type UnsentUse = Omit<Use, 'pseudonyms' | 'sought'> & {
  sealedPass: Buffer;
  /** Null where it is the same as `sealedPass`. */
  sealedSought: Buffer | null;
  /** `late` if it was let in as a first use. The first release wrote `claim` for `admit`. */
  mode: 'late' | 'admit';
};

/** An admission at another door. */
export interface KnownUse extends Keeping {
  checkInId: string;
  pseudonym: string;
  at: string;
  door: string;
}

export interface HubUses {
  /** The first known use at another door that makes this one a second entry. */
  elsewhere(use: Use): Pick<KnownUse, 'at' | 'door'> | undefined;
  learn: (uses: KnownUse[]) => void;
  /** Keeps a use until the hub has been told of it. */
  queue(use: UnsentUse): void;
  /** The oldest few. */
  unsent(): UnsentUse[];
  sent(checkInId: string): void;
  forgetOtherDoors(): void;
  forgetUnsent(): void;
  forget(expiry: UseExpiry): void;
}

export function openHubUses(db: Database): HubUses {
  const find = db.prepare<[string, string], Pick<KnownUse, 'at' | 'door'>>(
    `SELECT at, door FROM hub_uses WHERE pseudonym IN (SELECT value FROM json_each(?)) AND at >= ?
     ORDER BY at LIMIT 1`,
  );
  const learn = db.prepare<KnownUse>(
    'INSERT OR IGNORE INTO hub_uses VALUES (:pseudonym, :at, :door, :validUntil, :countsUntil, :checkInId)',
  );
  const queue = db.prepare<UnsentUse>(
    'INSERT OR IGNORE INTO hub_outbox VALUES (:checkInId, :sealedPass, :at, :since, :mode, :validUntil, :countsUntil, :sealedSought)',
  );
  const oldest = db.prepare<[], UnsentUse>(
    `SELECT check_in_id AS checkInId, sealed_pass AS sealedPass, sealed_sought AS sealedSought, at, since,
       iif(mode = 'late', mode, 'admit') AS mode, valid_until AS validUntil, counts_until AS countsUntil
     FROM hub_outbox ORDER BY rowid LIMIT 50`,
  );
  const remove = db.prepare('DELETE FROM hub_outbox WHERE check_in_id = ?');
  return {
    elsewhere: ({ sought, since }: Use) => find.get(JSON.stringify(sought), since ?? ''),
    learn: (uses: KnownUse[]): void => {
      if (uses.length) transact(db, () => uses.forEach((use) => learn.run(use)));
    },
    queue: (use: UnsentUse) => void queue.run(use),
    unsent: () => oldest.all(),
    sent: (checkInId: string) => void remove.run(checkInId),
    forgetOtherDoors: () => void db.exec('DELETE FROM hub_uses'),
    forgetUnsent: () => void db.exec('DELETE FROM hub_outbox'),
    forget(expiry: UseExpiry): void {
      for (const table of ['hub_uses', 'hub_outbox'])
        db.prepare(`DELETE FROM ${table} WHERE ${isExpiredUse('at')}`).run(expiry);
    },
  };
}
