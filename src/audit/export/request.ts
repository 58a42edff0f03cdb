import { z } from 'zod';
import { localTime } from '../../base/local-time.ts';
import { csvExport } from './csv.ts';
import { jsonLinesExport } from './json-lines.ts';
import { stationLog, type LogSource } from './log-source.ts';
import { pdfExport } from './pdf.ts';
import { signedExport } from './signed.ts';
import { filterSchema } from '../filter.ts';
import type { OnProgress } from '../read.ts';
import { storageCause } from '../../db/database.ts';
import type { DataFolder } from '../../runtime/data-folder.ts';
import type { Watcher } from '../jobs.ts';

export { filterSchema };

const formats = {
  csv: { extension: 'csv', mediaType: 'text/csv; charset=utf-8' },
  jsonl: { extension: 'jsonl', mediaType: 'application/jsonl' },
  pdf: { extension: 'pdf', mediaType: 'application/pdf' },
  signed: { extension: 'signed.jsonl', mediaType: 'application/jsonl' },
};

export const exportSchema = z.object({
  format: z.enum(['csv', 'jsonl', 'pdf', 'signed']),
  filter: filterSchema.default({}),
  separator: z.enum([',', ';']).default(','),
});

export type ExportRequest = z.infer<typeof exportSchema>;

/** One half of the work. */
export const half =
  (which: 0 | 1, onProgress?: OnProgress): OnProgress =>
  (done, total) =>
    onProgress?.(which * total + done, 2 * total);

export const fileNameOf = (stem: string, time: Date, extension: string) =>
  `lintel-${stem}-${localTime(time).slice(0, 16).replace(' ', '-').replace(':', '')}.${extension}`;

export function exportFile({ format }: ExportRequest, stem: string, time: Date) {
  const { extension, mediaType } = formats[format];
  return { fileName: fileNameOf(stem, time, extension), mediaType };
}

/** A full or read-only disk must not keep the log from being rescued. */
export function logIfPossible({ log }: DataFolder, action: string, details = {}, warn?: Watcher['warn']): void {
  try {
    log.append({ kind: 'operator', action, details });
  } catch (error) {
    warn?.(`This is not in the log, because ${storageCause(error)}.`);
  }
}

export async function* exportLog(
  folder: DataFolder,
  source: LogSource,
  { format, filter, separator }: ExportRequest,
  onProgress?: OnProgress,
): AsyncGenerator<string | Uint8Array> {
  const about = { createdAt: folder.clock(), filter };
  if (format === 'csv') yield* csvExport(source.entries(filter, onProgress), source.doors, separator);
  if (format === 'jsonl') yield* jsonLinesExport(source.entries(filter, onProgress));
  if (format === 'signed') yield* signedExport(source.signedLogs(filter, onProgress), about, folder.stationKey());
  if (format === 'pdf') {
    const provenance = await source.provenance(half(0, onProgress));
    const heading = { ...about, place: source.place, doors: source.doors, provenance };
    yield* pdfExport(source.entries(filter, half(1, onProgress)), heading);
  }
}

/** A search may be a visitor's name, so only the kinds of filter are logged. */
export function logExport(
  folder: DataFolder,
  { format, filter }: ExportRequest,
  scope: 'station' | 'venue',
  warn: Watcher['warn'],
): void {
  const filteredBy = Object.entries(filter).flatMap(([name, value]) => (value ? [name] : []));
  logIfPossible(folder, 'log-exported', { format, scope, filteredBy }, warn);
}

export function exportStationLog(folder: DataFolder, request: ExportRequest, { onProgress, warn }: Watcher) {
  logExport(folder, request, 'station', warn);
  return exportLog(folder, stationLog(folder), request, onProgress);
}
