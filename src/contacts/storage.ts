import { isProblem } from '../base/problem.ts';
import type { Contact, ContactStorage } from '../protocols/vailix/contacts.ts';
import { forgetOldPages, transact, type Database } from '../db/database.ts';
import type { Secrets } from '../db/secrets.ts';

const label = (id: string) => `vailix-contact:${id}`;

/** Everything about a contact is encrypted, its time too. */
export function openContactStorage(db: Database, secrets: Secrets): ContactStorage {
  const read = db.prepare<[], { id: string; sealed: Buffer }>('SELECT id, sealed FROM vailix_contacts');
  const write = db.prepare('INSERT OR REPLACE INTO vailix_contacts (id, sealed) VALUES (?, ?)');
  const remove = db.prepare('DELETE FROM vailix_contacts WHERE id = ?');

  return {
    load: () =>
      read.all().flatMap(({ id, sealed }) => {
        try {
          return JSON.parse(secrets.unseal(label(id), sealed).toString()) as Contact;
        } catch (error) {
          // Trouble with the master key concerns all rows. One damaged row must not hide the others.
          if (isProblem(error)) throw error;
          return [];
        }
      }),
    save(contacts) {
      transact(db, () => {
        for (const each of contacts)
          write.run(each.id, secrets.seal(label(each.id), Buffer.from(JSON.stringify(each))));
      });
    },
    erase(ids) {
      transact(db, () => ids.forEach((id) => remove.run(id)));
      forgetOldPages(db);
    },
  };
}
