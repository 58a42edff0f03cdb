import { localTime } from '../../base/local-time.ts';
import type { Entry } from '../../runtime/audit-entry.ts';

export type Separator = ',' | ';';

type Row = (string | number | undefined)[];

const json = (value: object | undefined) => (value && Object.keys(value).length ? JSON.stringify(value) : undefined);

const columns: Record<string, (entry: Entry, door: string | undefined) => string | number | undefined> = {
  seq: (entry) => entry.seq,
  time: (entry) => entry.time,
  local_time: (entry) => localTime(entry.time),
  door: (_, door) => door,
  kind: (entry) => entry.kind,
  action: (entry) => entry.action,
  decision: (entry) => entry.decision,
  status: (entry) => entry.status,
  channel: (entry) => entry.channel,
  issuer: (entry) => entry.issuer,
  types: (entry) => entry.types?.join(' '),
  holder: (entry) => entry.holder,
  reason_codes: (entry) => entry.reasons?.map(({ code }) => code).join(' '),
  reasons: (entry) => entry.reasons?.map(({ message }) => message).join(' '),
  note: (entry) => entry.personal?.note,
  claims: (entry) => json(entry.personal?.claims),
  pseudonym: (entry) => entry.personal?.pseudonym,
  mode: (entry) => entry.mode,
  policy_version: (entry) => entry.policyVersion,
  details: (entry) => json(entry.details),
  check_in_id: (entry) => entry.checkInId,
  station_id: (entry) => entry.stationId,
  hash: (entry) => entry.hash,
};

// A spreadsheet set to the other separator starts a cell in the middle of ours, so those places are guarded too.
const formulaStart = {
  ',': /(^|[;\t\r\n])(?=[ "]*[=+\-@＝＋－＠])/g,
  ';': /(^|[,\t\r\n])(?=[ "]*[=+\-@＝＋－＠])/g,
};

/** RFC 4180, with the byte-order mark that makes Excel read UTF-8. */
export async function* asCsv(slices: AsyncIterable<Row[]> | Iterable<Row[]>, separator: Separator) {
  const { stringify } = await import('csv-stringify/sync');
  const options = { delimiter: separator, record_delimiter: '\r\n', quoted_match: /[\r\n]/ };
  const cell = (value: string | number = '') => String(value).replace(formulaStart[separator], "$1'");
  let mark = '\uFEFF';
  for await (const rows of slices) {
    if (!rows.length) continue;
    yield (
      mark +
      stringify(
        rows.map((row) => row.map(cell)),
        options,
      )
    );
    mark = '';
  }
}

export function csvExport(
  slices: AsyncIterable<Entry[]>,
  doors: Map<string, string>,
  separator: Separator,
): AsyncGenerator<string> {
  const readers = Object.values(columns);
  async function* rows() {
    yield [Object.keys(columns)];
    for await (const entries of slices)
      yield entries.map((entry) => readers.map((read) => read(entry, doors.get(entry.stationId))));
  }
  return asCsv(rows(), separator);
}
