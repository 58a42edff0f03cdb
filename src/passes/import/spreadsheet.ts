import { setImmediate as yieldToDoor } from 'node:timers/promises';
import { isProblem, Problem } from '../../base/problem.ts';
import { describeFailure } from '../../runtime/failure.ts';
import type { Pass } from '../pass.ts';
import type { PassService } from '../service.ts';
import type { PersonRow } from './people.ts';
import { noteOn, planImport, type ImportRequest, type RowNote } from './plan.ts';
import { lineList } from '../../media/roster/notes.ts';

export interface SpreadsheetJob extends ImportRequest {
  /** Finds the file that a cell of the photo column names, or throws a `Problem`. */
  readPhoto: (name: string) => Uint8Array | Promise<Uint8Array>;
  /** Called for each pass once it is stored. */
  onIssued?: (pass: Pass, line: number) => Promise<void>;
  onProgress?: (done: number, total: number) => void;
}

export interface SpreadsheetOutcome {
  batch: string;
  issued: number;
  failed: RowNote[];
  /** Those whom `onlyNew` passed over. */
  skipped: RowNote[];
  /** How many were given a pass although they had one. */
  issuedAgain: number;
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

/** Issues a pass for each good row, and names each other one. */
export async function issueSpreadsheet(service: PassService, job: SpreadsheetJob): Promise<SpreadsheetOutcome> {
  const { rows, toIssue, holders, isSkipped, notes, fileProblem } = await planImport(service, job);
  if (fileProblem) throw new Problem('bad-input', fileProblem);
  const batch = service.beginBatch(job.type);
  const outcome: SpreadsheetOutcome = { batch: batch.id, issued: 0, failed: [], skipped: [], issuedAgain: 0, notes };
  const without = new Map(job.type.codes.map(({ label }) => [label, 0]));
  const taken = new Set(job.options?.take);
  const signed: { pass: Pass; line: number }[] = [];
  const again: number[] = [];

  async function sign(row: PersonRow, withPhoto = true): Promise<void> {
    try {
      const photo = withPhoto ? await photoOf(row, job) : undefined;
      signed.push({ pass: await batch.sign(row.values, photo, row.extras), line: row.line });
    } catch (error) {
      if (!isProblem(error)) throw error;
      if (!withPhoto || !row.photo || !taken.has(row.line)) return void outcome.failed.push(noteOn(row, error.message));
      notes.push(`Line ${row.line} is taken without its photo. ${error.message}`);
      await sign(row, false);
    }
  }

  async function commit(): Promise<void> {
    batch.store(signed.map(({ pass }) => pass));
    outcome.issued += signed.length;
    for (const { pass, line } of signed.splice(0)) {
      if (holders.has(line)) again.push(line);
      for (const [label, count] of without) {
        if (!pass.codes.some((code) => code.label === label)) without.set(label, count + 1);
      }
      await job.onIssued?.(pass, line);
    }
  }

  try {
    let done = 0;
    for (const row of rows) {
      if (row.problem) outcome.failed.push(noteOn(row, row.problem));
      else if (isSkipped(row)) outcome.skipped.push(noteOn(row, holders.get(row.line) ?? ''));
      else {
        await sign(row);
        if (signed.length === rowsPerCommit) await commit();
        job.onProgress?.(++done, toIssue.length);
      }
      await yieldToDoor();
    }
    await commit();
  } catch (error) {
    if (!outcome.issued) throw error;
    outcome.stopped = `The run stopped after ${outcome.issued} passes. ${describeFailure(error).message}`;
  }
  outcome.issuedAgain = again.length;
  if (again.length) notes.push(`People who already had a pass, and were given another: ${lineList(again)}.`);
  for (const [label, count] of without) {
    if (count) notes.push(`Passes with no "${label}" code, because none of its attributes is given: ${count}.`);
  }
  return outcome;
}
