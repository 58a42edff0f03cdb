import { randomUUID } from 'node:crypto';
import { onTestFinished } from 'vitest';
import { stationLog } from '../../src/audit/export/log-source.ts';
import { exportLog, exportSchema } from '../../src/audit/export/request.ts';
import { openDataFolder } from '../../src/runtime/data-folder.ts';
import type { NewEntry } from '../../src/runtime/audit-entry.ts';
import { scratchFolder } from './station.ts';

export const checkInEntry = (changes: Partial<NewEntry> = {}): NewEntry => ({
  kind: 'check-in',
  checkInId: randomUUID(),
  channel: 'qr',
  decision: 'accept',
  status: 'valid',
  issuer: 'did:web:town.example',
  types: ['VenuePass'],
  reasons: [],
  personal: { pseudonym: randomUUID() },
  ...changes,
});

export async function collect(chunks: AsyncIterable<string | Uint8Array>) {
  return Buffer.concat((await Array.fromAsync(chunks)).map((chunk) => Buffer.from(chunk)));
}

/** A data folder whose log has `entries` check-ins, and a clock that the test sets. */
export function testLog(entries = 0) {
  const time = { now: new Date('2026-03-01T18:00:00Z') };
  const folder = openDataFolder({ dataDir: scratchFolder(), clock: () => time.now });
  onTestFinished(() => folder.close());
  folder.db.transaction(() => {
    for (let index = 0; index < entries; index++) folder.log.append(checkInEntry());
  })();
  const exported = (request: object) => collect(exportLog(folder, stationLog(folder), exportSchema.parse(request)));
  return { ...folder, time, exported };
}
