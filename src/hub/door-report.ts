import { doorNameOf } from '../audit/export/log-source.ts';
import type { Counts } from '../audit/tally.ts';
import { localDay } from '../audit/today.ts';
import type { DataFolder } from '../runtime/data-folder.ts';

export const describeDoor = (folder: DataFolder, counts: Counts) => ({
  stationId: folder.stationId,
  name: doorNameOf(folder),
  fingerprint: folder.stationKey().fingerprint,
  counts,
  countsUntil: localDay(folder.clock()).to,
});
