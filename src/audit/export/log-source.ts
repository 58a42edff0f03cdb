import { verifyLog } from '../chain.ts';
import type { Entry } from '../../runtime/audit-entry.ts';
import { checkpoints, type ExportedLog } from './signed.ts';
import type { Filter } from '../filter.ts';
import { readEntries, type OnProgress } from '../read.ts';
import type { DataFolder } from '../../runtime/data-folder.ts';
import { openPreferences } from '../../runtime/preferences.ts';

/** Where an export's entries come from: this station, or the whole venue. */
export interface LogSource {
  place: string;
  /** Each station's name, by its id. */
  doors: Map<string, string>;
  entries(filter: Filter, onProgress?: OnProgress): AsyncIterable<Entry[]>;
  /** The same entries, log by log, each under its station's signature. */
  signedLogs(filter: Filter, onProgress?: OnProgress): ExportedLog[];
  /** Checks the chain, and says in a few lines what was found. */
  provenance(onProgress?: OnProgress): Promise<string[]>;
}

export const doorNameOf = (folder: DataFolder) =>
  openPreferences(folder).get().doorName || `Door ${folder.stationId.slice(0, 4)}`;

export function signCheckpoint(folder: DataFolder, seq: number, firstSeq = 1): string {
  const { stationId, log, stationKey } = folder;
  return checkpoints.sign(
    { stationId, door: doorNameOf(folder), firstSeq, seq, hash: log.hashAt(seq) ?? '' },
    stationKey(),
  );
}

export function stationLog(folder: DataFolder): LogSource {
  const { db, log, stationId } = folder;
  return {
    place: [openPreferences(folder).get().venueName, doorNameOf(folder)].filter(Boolean).join(', '),
    doors: new Map([[stationId, doorNameOf(folder)]]),
    entries: (filter, onProgress) => readEntries(db, filter, { onProgress }),
    signedLogs(filter, onProgress) {
      const seq = log.lastSeq();
      return [
        { checkpoint: signCheckpoint(folder, seq), entries: readEntries(db, filter, { before: seq + 1, onProgress }) },
      ];
    },
    async provenance(onProgress) {
      const report = await verifyLog(db, log.lastSeq, onProgress);
      return [
        `Station ${stationId}`,
        report.intact
          ? `The chain is whole up to entry ${report.head.seq}, with hash ${report.head.hash}`
          : `THE CHAIN IS BROKEN. ${report.fault.message}`,
      ];
    },
  };
}
