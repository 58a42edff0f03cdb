import { transact, type Database } from './database.ts';

/** An admission at this door. Times are ISO text, which sorts. */
export interface Use {
  checkInId: string;
  pseudonym: string;
  at: string;
  /** A use at or after this time makes this one a second entry; null for any use at all. */
  since: string | null;
}

/** Waits without a pseudonym, since a station that has never reached the hub lacks the key to make one. */
export type UnsentUse = Omit<Use, 'pseudonym'> & {
  sealedPass: Buffer;
  /** `late` if it was let in as a first use; `claim` if a second entry was allowed. */
  mode: 'late' | 'claim';
};

/** An admission at another door. */
export interface KnownUse {
  pseudonym: string;
  at: string;
  door: string;
}

export type HubUses = ReturnType<typeof openHubUses>;

export function openHubUses(db: Database) {
  const find = db.prepare<[string, string], Omit<KnownUse, 'pseudonym'>>(
    'SELECT at, door FROM hub_uses WHERE pseudonym = ? AND at >= ? ORDER BY at LIMIT 1',
  );
  const learn = db.prepare<KnownUse>('INSERT OR IGNORE INTO hub_uses VALUES (:pseudonym, :at, :door)');
  const queue = db.prepare<UnsentUse>(
    'INSERT OR IGNORE INTO hub_outbox VALUES (:checkInId, :sealedPass, :at, :since, :mode)',
  );
  const oldest = db.prepare<[], UnsentUse>(
    'SELECT check_in_id AS checkInId, sealed_pass AS sealedPass, at, since, mode FROM hub_outbox ORDER BY rowid LIMIT 50',
  );
  const remove = db.prepare('DELETE FROM hub_outbox WHERE check_in_id = ?');
  return {
    elsewhere: ({ pseudonym, since }: Use) => find.get(pseudonym, since ?? ''),
    learn: (uses: KnownUse[]): void => {
      if (uses.length) transact(db, () => uses.forEach((use) => learn.run(use)));
    },
    queue: (use: UnsentUse) => void queue.run(use),
    /** The oldest few. */
    unsent: () => oldest.all(),
    sent: (checkInId: string) => void remove.run(checkInId),
    forgetOtherDoors: () => void db.exec('DELETE FROM hub_uses'),
    forgetUnsent: () => void db.exec('DELETE FROM hub_outbox'),
    forgetBefore(time: Date): void {
      for (const table of ['hub_uses', 'hub_outbox'])
        db.prepare(`DELETE FROM ${table} WHERE at < ?`).run(time.toISOString());
    },
  };
}
