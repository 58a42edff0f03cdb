// Reports are matched here, on the station: the server never learns whom it has met.
import { CLOCK_ALLOWANCE_MS } from '../code.ts';
import type { Contacts } from '../contacts.ts';
import type { Reported } from './page.ts';

/** Marks the meetings that a report is about. True if that is news: reports come again in later downloads. */
export function match(contacts: Contacts, { rpi, reportedAt, metadata }: Reported, rpiDurationMs: number): boolean {
  const meetings = contacts.withRpi(rpi);
  // Reported RPIs are public. One that turns up after its time was replayed, to cause a false alarm.
  const lastUse = reportedAt + rpiDurationMs + CLOCK_ALLOWANCE_MS;
  const matched = meetings.filter(({ report, timestamp }) => !report && timestamp <= lastUse);
  const told = meetings.find(({ report }) => report)?.report;
  contacts.save(matched.map((contact) => ({ ...contact, report: told ?? { reportedAt, metadata, seen: false } })));
  return matched.length > 0 && !told;
}
