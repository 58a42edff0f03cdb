// What issuing a spreadsheet would do.
import { giveWay } from '../../base/steps.ts';
import type { PassType } from '../pass-type.ts';
import type { IssuedPass } from '../register.ts';
import type { PassService } from '../service.ts';
import { validPeriod } from '../validity.ts';
import { findHolders } from './holders.ts';
import { readPeopleFile } from './people-file.ts';
import { nameIn, type PeopleOptions, type PersonRow } from './people.ts';

export interface ImportRequest {
  bytes: Uint8Array;
  type: PassType;
  options?: PeopleOptions;
  /** Passes over those who have a pass of this type for the same time. */
  onlyNew?: boolean;
}

export interface RowNote {
  line: number;
  name?: string;
  message: string;
}

export const noteOn = (row: PersonRow, message: string): RowNote => ({ line: row.line, name: nameIn(row), message });

const sampleSize = 50;
const mostLeftOutShown = 500;

export async function planImport(service: PassService, { bytes, type, options, onlyNew }: ImportRequest) {
  const now = service.clock();
  const { from, until } = validPeriod(type, now);
  const people = await readPeopleFile(bytes, { ...options, now });
  const overlaps = (pass: IssuedPass) =>
    pass.type.id === type.id && new Date(pass.expiresAt) > from && new Date(pass.validFrom ?? 0) < until;
  const usable = people.rows.filter(({ problem }) => !problem);
  const holders = await findHolders(usable, service.register.after, overlaps);
  await giveWay();
  const taken = new Set(options?.take);
  // A row that is taken in spite of its status is not thereby taken a second time.
  const isSkipped = ({ line, isTaken }: PersonRow) =>
    onlyNew === true && holders.has(line) && (isTaken ?? !taken.has(line));
  return { ...people, holders, isSkipped, toIssue: usable.filter((row) => !isSkipped(row)) };
}

/** Signs and stores nothing. A fault in a photo shows only when the pass is issued. */
export async function previewImport(service: PassService, request: ImportRequest) {
  const { layout, source, rows, notes, fileProblem, holders, isSkipped, toIssue } = await planImport(service, request);
  await giveWay();
  const faulty = rows.filter(({ problem }) => problem).slice(0, mostLeftOutShown);
  const leftOut = [...faulty, ...rows.filter(isSkipped).slice(0, mostLeftOutShown - faulty.length)];
  return {
    ...layout,
    ...source,
    notes,
    fileProblem,
    count: toIssue.length,
    holderCount: holders.size,
    sample: toIssue.slice(0, sampleSize).map(({ line, values, extras }) => ({ line, person: values, extras })),
    leftOutCount: rows.length - toIssue.length,
    leftOut: leftOut.map((row) => ({
      ...noteOn(row, row.problem ?? holders.get(row.line) ?? ''),
      canTake: row.canTake === true && !row.isTaken,
    })),
  };
}
