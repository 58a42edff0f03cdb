// Who came, with names. One row a person.
import { setImmediate as yieldToDoor } from 'node:timers/promises';
import { asCsv, type Separator } from '../audit/export/csv.ts';
import { localTime } from '../base/local-time.ts';
import { writeXlsx } from '../media/spreadsheet/write-xlsx.ts';
import { periodAround } from '../policy/reentry.ts';
import type { Download } from '../runtime/downloads.ts';
import type { Movement } from './movements.ts';
import type { People } from './people.ts';
import type { RollEntry } from './roll.ts';

export const exportFormats = ['csv', 'xlsx'] as const;

export interface ExportRequest {
  format: (typeof exportFormats)[number];
  separator?: Separator;
}

const mediaTypes = {
  csv: 'text/csv; charset=utf-8',
  xlsx: 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet',
};

const headings = 'id name number email ticket_type state first_in last_in last_out entries days door by_name revoked';
const sliceRows = 1000;

function rowOf({ person, movements, state }: RollEntry, dayOf: (at: string) => string, thisDoor: string) {
  const entries = movements.filter(({ direction }) => direction === 'in');
  const time = (movement?: Movement) => (movement ? localTime(movement.at) : '');
  const last = entries.at(-1);
  return [
    ...[person.id, person.name, person.number ?? '', person.email ?? '', person.ticketType ?? '', state],
    ...[entries[0], last, movements.findLast(({ direction }) => direction === 'out')].map(time),
    entries.length,
    [...new Set(entries.map(({ at }) => dayOf(at)))].join(' '),
    last ? (last.door ?? thisDoor) : '',
    last?.byName ? 'yes' : '',
    person.revoked ? 'yes' : '',
  ];
}

/** The export is logged, since names leave the station with it. */
export async function exportAttendance(people: People, request: ExportRequest, thisDoor: string): Promise<Download> {
  const { folder, policy } = people.venue;
  const { format, separator = ',' } = request;
  const roll = await people.roll();
  const calendar = policy.current().policy;
  const dayOf = (at: string | Date) => localTime(periodAround(new Date(at), 'day', calendar).since).slice(0, 10);
  folder.log.append({ kind: 'operator', action: 'attendance-exported', details: { format, people: roll.length } });

  async function* slices() {
    yield [headings.split(' ')];
    for (let at = 0; at < roll.length; at += sliceRows) {
      await yieldToDoor();
      yield roll.slice(at, at + sliceRows).map((entry) => rowOf(entry, dayOf, thisDoor));
    }
  }

  return {
    fileName: `attendance-${dayOf(folder.clock())}.${format}`,
    mediaType: mediaTypes[format],
    content: () => (format === 'csv' ? asCsv(slices(), separator) : writeXlsx('Attendance', slices())),
  };
}
