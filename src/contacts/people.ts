// Contacts as the operator sees them. They get the day and never the time, which would point to a check-in.
import type { Contact, Contacts } from '../protocols/vailix/contacts.ts';
import { displayName } from '../protocols/vailix/identity.ts';
import { decryptMetadata, type Metadata } from '../protocols/vailix/reports/metadata.ts';
import { dayOf } from './days.ts';

export interface ListedContact {
  id: string;
  displayName: string;
  day: string;
}

/** A contact who has sent a warning. */
export interface Match extends ListedContact {
  reportedAt: number;
  seen: boolean;
  metadata: Metadata | undefined;
}

/** One entry for each RPI, by day and then by name. */
function people(meetings: Contact[]) {
  return [...new Map(meetings.map((contact) => [contact.rpi, contact])).values()]
    .map((contact) => ({
      contact,
      id: contact.id,
      displayName: displayName(contact.rpi),
      day: dayOf(contact.timestamp),
    }))
    .sort((a, b) => b.day.localeCompare(a.day) || a.displayName.localeCompare(b.displayName));
}

export const listContacts = (contacts: Contacts): ListedContact[] =>
  people(contacts.all()).map(({ contact, ...shown }) => shown);

export const listMatches = (contacts: Contacts): Match[] =>
  people(contacts.all().filter(({ report }) => report)).flatMap(({ contact: { report, metadataKey }, ...shown }) =>
    report
      ? {
          ...shown,
          reportedAt: report.reportedAt,
          seen: report.seen,
          metadata: decryptMetadata(report.metadata, metadataKey),
        }
      : [],
  );

export function countPeople(contacts: Contacts) {
  const count = (meetings: Contact[]) => new Set(meetings.map(({ rpi }) => rpi)).size;
  const all = contacts.all();
  return { contacts: count(all), newMatches: count(all.filter(({ report }) => report?.seen === false)) };
}

/** Only the matches named, so that one that came in meanwhile is still news. */
export function acknowledgeMatches(contacts: Contacts, ids: string[]): void {
  const named = contacts.all().filter(({ id }) => ids.includes(id));
  const meetings = named.flatMap(({ rpi }) => contacts.withRpi(rpi));
  contacts.save(meetings.flatMap((each) => (each.report ? { ...each, report: { ...each.report, seen: true } } : [])));
}
