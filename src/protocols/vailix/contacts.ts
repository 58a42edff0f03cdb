import { randomUUID } from 'node:crypto';
import { Problem } from '../../base/problem.ts';
import { prefixOf, type Identity } from './identity.ts';
import { DAY_MS, type VailixOptions } from './options.ts';

/** One meeting. */
export interface Contact extends Identity {
  id: string;
  timestamp: number;
  /** Set once this RPI has been reported. The metadata stays as its reporter encrypted it. */
  report?: { reportedAt: number; metadata: string; seen: boolean };
}

export interface ContactStorage {
  load(): Contact[];
  save(contacts: Contact[]): void;
  erase(ids: string[]): void;
}

export interface Contacts {
  all: () => Contact[];
  withRpi: (rpi: string) => Contact[];
  save: (contacts: Contact[]) => void;
  isPaired: (prefix: string) => boolean;
  /** False if the same RPI was stored less than `rescanIntervalMs` ago. */
  add: (identity: Identity) => boolean;
  forget: (prefix: string) => void;
  forgetExpired: () => void;
}

const MOST_CONTACTS = 50_000;

/** Storage is encrypted and cannot be searched, so contacts are read once, when first needed, and indexed here. */
export function openContacts(storage: ContactStorage, options: () => VailixOptions, now: () => number): Contacts {
  let index: Map<string, Contact[]> | undefined;
  const byPrefix = () => (index ??= Map.groupBy(storage.load(), ({ rpi }) => prefixOf(rpi)));
  const withPrefix = (prefix: string) => byPrefix().get(prefix) ?? [];
  const withRpi = (rpi: string) => withPrefix(prefixOf(rpi)).filter((contact) => contact.rpi === rpi);
  const all = () => [...byPrefix().values()].flat();

  function replace(gone: Contact[], added: Contact[]): void {
    for (const { id, rpi } of gone) {
      const kept = withPrefix(prefixOf(rpi)).filter((contact) => contact.id !== id);
      if (kept.length > 0) byPrefix().set(prefixOf(rpi), kept);
      else byPrefix().delete(prefixOf(rpi));
    }
    for (const contact of added) byPrefix().set(prefixOf(contact.rpi), [...withPrefix(prefixOf(contact.rpi)), contact]);
  }

  function save(contacts: Contact[]): void {
    if (contacts.length > 0) storage.save(contacts);
    replace(contacts, contacts);
  }

  function erase(contacts: Contact[]): void {
    if (contacts.length > 0) storage.erase(contacts.map(({ id }) => id));
    replace(contacts, []);
  }

  return {
    all,
    withRpi,
    save,
    isPaired: (prefix: string) => byPrefix().has(prefix),

    add({ rpi, metadataKey }: Identity): boolean {
      if (withRpi(rpi).some(({ timestamp }) => Math.abs(now() - timestamp) < options().rescanIntervalMs)) return false;
      if (all().length >= MOST_CONTACTS) {
        throw new Problem(
          'over-limit',
          `This station already keeps ${MOST_CONTACTS} contacts. Keep them for fewer days.`,
        );
      }
      save([{ id: randomUUID(), rpi, metadataKey, timestamp: now() }]);
      return true;
    },

    forget: (prefix: string) => erase(withPrefix(prefix)),
    forgetExpired: () => erase(all().filter(({ timestamp }) => now() - timestamp > options().reportDays * DAY_MS)),
  };
}
