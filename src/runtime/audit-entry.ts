import { hash } from 'node:crypto';
import type { Holder, Reason, Status } from '../credentials/findings.ts';
import type { JsonObject } from '../base/json.ts';
import { Problem } from '../base/problem.ts';
import type { ChannelName } from '../base/channel-names.ts';
import type { Decision } from '../base/decision.ts';

export interface NewEntry {
  /** `check-in`: an attempt. `attendant`: a person's or the time-out's decision on one. `operator` and `system`: the rest. */
  kind: 'check-in' | 'attendant' | 'operator' | 'system';
  /** For all but a check-in: what was done, such as `override` or `trust-added`. */
  action?: string;
  checkInId?: string;
  channel?: ChannelName;
  decision?: Decision;
  status?: Status;
  holder?: Holder;
  issuer?: string;
  types?: string[];
  reasons?: Reason[];
  policyVersion?: number;
  /** Set when no real visitor was at the door. */
  mode?: 'demo' | 'rehearsal';
  details?: JsonObject;
  /** What retention erases. */
  personal?: { pseudonym?: string; claims?: JsonObject; note?: string };
}

/** What the chain covers. */
export interface EntryBody extends Omit<NewEntry, 'personal'> {
  seq: number;
  time: string;
  stationId: string;
  /** The hash of the salted personal part, which can thus be erased and leave the chain whole. */
  personalHash?: string;
  /** The hash of the entry before; empty in the first. */
  previous: string;
}

export interface Entry extends EntryBody {
  hash: string;
  personal?: NewEntry['personal'] & { salt: string };
}

/** An entry as stored. Hashes cover these texts, never a parsed form. */
export interface EntryRow {
  seq: number;
  body: string;
  personal: string | null;
  hash: string;
}

export const hashText = (text: string) => hash('sha256', text);

/** Trusts the row to be as it was written: the chain check is what says so. */
export function parseEntry(row: EntryRow): Entry {
  try {
    const entry = JSON.parse(row.body) as Entry;
    entry.hash = row.hash;
    if (row.personal !== null) entry.personal = JSON.parse(row.personal) as Entry['personal'];
    return entry;
  } catch {
    throw new Problem('log-altered', `Entry ${row.seq} of the log is damaged and cannot be read.`);
  }
}
