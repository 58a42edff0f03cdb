import { z } from 'zod';
import { attendanceSince } from '../policy/reentry.ts';
import type { PolicyStore } from '../policy/store.ts';
import type { Setting } from '../db/settings.ts';
import type { DataFolder } from '../runtime/data-folder.ts';
import { openAttendance, type Attendance } from './attendance.ts';
import { openGuestRows, type GuestRows } from './guest-rows.ts';
import type { Movement } from './movements.ts';
import { openOwnPasses, type OwnPasses } from './own-passes.ts';
import { identifyFrom, type Identify } from './visitor.ts';

export type Presence = 'expected' | 'inside' | 'left';

const settingsSchema = z
  .object({
    /** Whether this door scans people in or out. */
    direction: z.enum(['in', 'out']).default('in'),
    /** Whether the attendant needs the console's PIN, if it has one, to search, undo and change direction. */
    needsPin: z.boolean().default(true),
  })
  .prefault({});

export type PeopleSettings = z.output<typeof settingsSchema>;

/** What the door and the list of people both go by. It needs only the data folder. */
export interface Venue {
  folder: DataFolder;
  policy: PolicyStore;
  settings: Setting<PeopleSettings>;
  attendance: Attendance;
  guestRows: GuestRows;
  passes: OwnPasses;
  identify: Identify;
  /** From when arrivals are counted, as ISO text; empty for all time. */
  since: () => string;
  inside(): number;
  /** How many more may come in. */
  room(): number;
}

export const presenceAfter = (latest: Movement | undefined, since: string): Presence =>
  !latest || latest.at < since ? 'expected' : latest.direction === 'in' ? 'inside' : 'left';

export function openVenue(folder: DataFolder, policy: PolicyStore): Venue {
  const attendance = openAttendance(folder);
  const sources = {
    attendance,
    guestRows: openGuestRows(policy, attendance),
    passes: openOwnPasses(folder),
    since: () => attendanceSince(policy.current().policy, folder.clock())?.toISOString() ?? '',
  };
  const inside = () => attendance.movements.inside(sources.since());
  return {
    ...sources,
    folder,
    policy,
    settings: folder.settings.define('people', settingsSchema),
    identify: identifyFrom(sources),
    inside,
    room() {
      const { capacity } = policy.current().policy;
      return capacity === undefined ? Infinity : capacity - inside();
    },
  };
}
