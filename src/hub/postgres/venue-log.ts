import type { Fault } from '../../audit/chain.ts';
import { parseEntry, type Entry, type EntryRow } from '../../runtime/audit-entry.ts';
import { checkpoints } from '../../audit/export/signed.ts';
import { followCheckpoint } from '../../audit/export/verify-signed.ts';
import { matches, type Filter } from '../../audit/filter.ts';
import type { OnProgress } from '../../audit/read.ts';
import type { Query } from './connection.ts';

const pageSize = 200;

interface HubLog {
  id: number;
  stationId: string;
  door: string;
  firstSeq: number;
  lastSeq: number;
  checkpoint: string;
}

export interface LogReport {
  stationId: string;
  door: string;
  /** Of the key that signed this log. Compare it with the one that the door itself shows. */
  fingerprint?: string;
  entries: number;
  fault?: Fault;
}

/** Merges by time, keeping each log's own order. */
async function* merged(logs: AsyncIterator<Entry[]>[]): AsyncGenerator<Entry[]> {
  const sources = new Set(logs.map((log) => ({ log, waiting: new Array<Entry>() })));
  while (sources.size) {
    for (const source of sources) {
      while (!source.waiting.length && sources.has(source)) {
        const next = await source.log.next();
        if (next.done) sources.delete(source);
        else source.waiting = next.value;
      }
    }
    const queues = [...sources].map(({ waiting }) => waiting);
    const slice: Entry[] = [];
    while (queues.length && queues.every((queue) => queue.length)) {
      const earliest = queues.reduce((one, other) => ((other[0]?.time ?? '') < (one[0]?.time ?? '') ? other : one));
      slice.push(...earliest.splice(0, 1));
    }
    yield slice;
  }
}

/** Every door's log, as far as each had sent it at this moment. */
export async function openVenueLog(query: Query) {
  const logs = await query<HubLog>(
    `SELECT id, station_id AS "stationId", name AS door, first_seq AS "firstSeq", last_seq AS "lastSeq", checkpoint
     FROM lintel.logs JOIN lintel.doors USING (station_id) ORDER BY name, id`,
  );
  const total = logs.reduce((sum, log) => sum + log.lastSeq - log.firstSeq + 1, 0);

  function reader(onProgress?: OnProgress) {
    let done = 0;
    async function* rowsOf(log: HubLog): AsyncGenerator<EntryRow[]> {
      for (let after: number | undefined = 0; after !== undefined;) {
        const rows: EntryRow[] = await query(
          `SELECT seq, body, NULL AS personal, hash FROM lintel.entries
           WHERE log_id = $1 AND seq > $2 AND seq <= $3 ORDER BY seq LIMIT ${pageSize}`,
          [log.id, after, log.lastSeq],
        );
        after = rows[pageSize - 1]?.seq;
        yield rows;
        if (rows.length) onProgress?.((done += rows.length), total);
      }
    }
    async function* entriesOf(log: HubLog, filter: Filter): AsyncGenerator<Entry[]> {
      for await (const rows of rowsOf(log)) yield rows.map(parseEntry).filter((entry) => matches(entry, filter));
    }
    return { rowsOf, entriesOf };
  }

  async function verifyOne(log: HubLog, slices: AsyncIterable<EntryRow[]>): Promise<LogReport> {
    const checkpoint = checkpoints.read(log.checkpoint);
    const report = { stationId: log.stationId, door: log.door, entries: log.lastSeq - log.firstSeq + 1 };
    if (checkpoint?.stationId !== log.stationId) {
      return { ...report, fault: { code: 'altered', message: "The station's signature has been altered." } };
    }
    const chain = followCheckpoint(checkpoint);
    for await (const rows of slices) {
      for (const row of rows) {
        const fault = chain.next(row);
        if (fault) return { ...report, fingerprint: checkpoint.fingerprint, fault };
      }
    }
    return { ...report, fingerprint: checkpoint.fingerprint, fault: chain.end() };
  }

  return {
    doors: new Map(logs.map(({ stationId, door }) => [stationId, door])),
    entries(filter: Filter, onProgress?: OnProgress) {
      const { entriesOf } = reader(onProgress);
      return merged(logs.map((log) => entriesOf(log, filter)));
    },
    signedLogs(filter: Filter, onProgress?: OnProgress) {
      const { entriesOf } = reader(onProgress);
      return logs.map((log) => ({ checkpoint: log.checkpoint, entries: entriesOf(log, filter) }));
    },
    /** Holds each log against the checkpoint that its station signed. */
    async verify(onProgress?: OnProgress): Promise<LogReport[]> {
      const { rowsOf } = reader(onProgress);
      const reports = [];
      for (const log of logs) reports.push(await verifyOne(log, rowsOf(log)));
      return reports;
    },
  };
}
