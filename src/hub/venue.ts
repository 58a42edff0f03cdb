// What the console and the command line read from the hub.
import type { LogSource } from '../audit/export/log-source.ts';
import { exportLog, half, logExport, type ExportRequest } from '../audit/export/request.ts';
import { hubProblem, openConnection } from './postgres/connection.ts';
import { listDoors } from './postgres/doors.ts';
import { listDoubleEntries } from './postgres/uses.ts';
import { openVenueLog, type LogReport } from './postgres/venue-log.ts';
import type { OnProgress } from '../audit/read.ts';
import type { Watcher } from '../audit/jobs.ts';
import type { DataFolder } from '../runtime/data-folder.ts';
import { openPreferences } from '../runtime/preferences.ts';
import { openMembership, withHub } from './membership.ts';

const addressOf = (folder: DataFolder) => openMembership(folder).address();

export const venueOverview = (folder: DataFolder) =>
  withHub(addressOf(folder), async ({ query }) => {
    const doors = await listDoors(query, folder.clock());
    const sum = (decision: 'accept' | 'review' | 'reject') =>
      doors.reduce((total, { counts }) => total + counts[decision], 0);
    return {
      doors: doors.map((door) => ({ ...door, thisDoor: door.stationId === folder.stationId })),
      totals: { accept: sum('accept'), review: sum('review'), reject: sum('reject') },
      doubleEntries: await listDoubleEntries(query),
    };
  });

export const verifyVenue = (folder: DataFolder, onProgress?: OnProgress) =>
  withHub(addressOf(folder), async ({ query }) => {
    const logs = await (await openVenueLog(query)).verify(onProgress);
    return { intact: logs.every(({ fault }) => !fault), logs };
  });

export const describeLog = ({ door, entries, fingerprint, fault }: LogReport) =>
  fault
    ? `${door}: THE CHAIN IS BROKEN. ${fault.message}`
    : `${door}: the chain of ${entries} entries is whole, signed by ${fingerprint ?? ''}`;

/** Every door's entries as the hub has them. A door whose chain is broken is exported too, with a warning. */
export async function* exportVenueLog(
  folder: DataFolder,
  request: ExportRequest,
  { onProgress, warn }: Watcher,
  onBroken?: () => void,
): AsyncGenerator<string | Uint8Array> {
  const connection = await openConnection(addressOf(folder));
  try {
    const venueLog = await openVenueLog(connection.query);
    const logs = await venueLog.verify(half(0, onProgress));
    for (const log of logs) if (log.fault) warn(describeLog(log));
    if (logs.some(({ fault }) => fault)) onBroken?.();
    logExport(folder, request, 'venue', warn);
    const source: LogSource = {
      ...venueLog,
      place: [openPreferences(folder).get().venueName, 'All doors'].filter(Boolean).join(', '),
      provenance: () => Promise.resolve(logs.map(describeLog)),
    };
    yield* exportLog(folder, source, request, half(1, onProgress));
  } catch (error) {
    throw hubProblem(error);
  } finally {
    connection.close();
  }
}
