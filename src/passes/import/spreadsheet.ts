import { setImmediate as yieldToDoor } from 'node:timers/promises';
import { excerpt, isProblem, Problem } from '../../base/problem.ts';
import { readSpreadsheet, type SpreadsheetOptions } from '../../media/spreadsheet/read.ts';
import type { DateOrder } from '../birth-date.ts';
import type { PassType } from '../pass-type.ts';
import type { Pass } from '../pass.ts';
import { readPeople, type PersonRow } from './people.ts';
import { describeFailure } from '../../runtime/failure.ts';
import type { PassService } from '../service.ts';

export interface SpreadsheetJob extends SpreadsheetOptions {
  bytes: Uint8Array;
  type: PassType;
  dateOrder?: DateOrder;
  /** Finds the file that a cell of the photo column names, or throws a `Problem`. */
  readPhoto: (name: string) => Uint8Array | Promise<Uint8Array>;
  /** Called for each pass once it is stored. */
  onIssued?: (pass: Pass, line: number) => Promise<void>;
  onProgress?: (done: number, total: number) => void;
}

export interface SpreadsheetOutcome {
  batch: string;
  issued: number;
  failed: { line: number; name?: string; message: string }[];
  notes: string[];
  /** Set when a failure that is no row's fault ended the run early. */
  stopped?: string;
}

/** Each commit waits for the disk, and each adds an entry to the log. */
const rowsPerCommit = 100;

function photoOf({ photo }: PersonRow, { readPhoto }: SpreadsheetJob) {
  if (photo === undefined) return undefined;
  const embedded = /^data:[^,]*;base64,(.*)$/is.exec(photo)?.[1];
  return embedded === undefined ? readPhoto(photo) : Buffer.from(embedded, 'base64');
}

function nameIn({ values: { fullName, firstName, lastName } }: PersonRow): string | undefined {
  return excerpt(fullName ?? [firstName, lastName].filter(Boolean).join(' '), 60) || undefined;
}

/** Says what had to be guessed, since a misread name would be signed. */
async function peopleIn({ bytes, dateOrder, ...asked }: SpreadsheetJob) {
  const { rows, encoding, sheet, sheets } = await readSpreadsheet(bytes, asked);
  const people = readPeople(rows, dateOrder);
  if (!asked.encoding && !/^(utf|xlsx)/.test(encoding)) {
    // How UTF-8's accented letters look in a Western code page.
    const garbled = rows.find(({ cells }) => /\u00C3[\u00A0-\u00BF]/.test(cells.join()));
    if (garbled)
      throw new Problem('bad-input', `The file mixes encodings: see line ${garbled.line}. Save it again as UTF-8.`);
    people.notes.push(`The file is not UTF-8, and was read as ${encoding}. Check the names that have accents.`);
  }
  if (!asked.sheet && sheets.length > 1) people.notes.push(`Only the sheet "${excerpt(sheet ?? '')}" was read.`);
  return people;
}

/** Issues a pass for each good row, and names each bad one. */
export async function issueSpreadsheet(service: PassService, job: SpreadsheetJob): Promise<SpreadsheetOutcome> {
  const { rows, dateOrder, notes } = await peopleIn(job);
  const batch = service.beginBatch(job.type, dateOrder);
  const outcome: SpreadsheetOutcome = { batch: batch.id, issued: 0, failed: [], notes };
  const without = new Map(job.type.codes.map(({ label }) => [label, 0]));
  const signed: { pass: Pass; line: number }[] = [];

  async function sign(row: PersonRow): Promise<void> {
    try {
      if (row.problem) throw new Problem('bad-input', row.problem);
      signed.push({ pass: await batch.sign(row.values, await photoOf(row, job)), line: row.line });
    } catch (error) {
      if (!isProblem(error)) throw error;
      outcome.failed.push({ line: row.line, name: nameIn(row), message: error.message });
    }
  }

  async function commit(): Promise<void> {
    batch.store(signed.map(({ pass }) => pass));
    outcome.issued += signed.length;
    for (const { pass, line } of signed.splice(0)) {
      for (const [label, count] of without) {
        if (!pass.codes.some((code) => code.label === label)) without.set(label, count + 1);
      }
      await job.onIssued?.(pass, line);
    }
  }

  try {
    for (const [at, row] of rows.entries()) {
      await sign(row);
      if (signed.length === rowsPerCommit || at === rows.length - 1) await commit();
      job.onProgress?.(at + 1, rows.length);
      await yieldToDoor();
    }
  } catch (error) {
    if (!outcome.issued) throw error;
    outcome.stopped = `The run stopped after ${outcome.issued} passes. ${describeFailure(error).message}`;
  }
  for (const [label, count] of without) {
    if (count) notes.push(`Passes with no "${label}" code, because none of its attributes is given: ${count}.`);
  }
  return outcome;
}
