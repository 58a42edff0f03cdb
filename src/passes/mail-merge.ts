// Passes as a ZIP: a PDF for each person, and a table that tells a mail program who gets which.
import { buffer } from 'node:stream/consumers';
import { Zip, ZipPassThrough } from 'fflate';
import { asCsv } from '../audit/export/csv.ts';
import { titleOfClaim } from '../media/roster/extras.ts';
import { fileNameOf } from './file-name.ts';
import type { Pass } from './pass.ts';
import { passSheet } from './sheet.ts';
import { validDaysOf } from './validity.ts';

function recordOf(pass: Pass, file: string): Record<string, string | undefined> {
  const { fullName, firstName, lastName, email, id } = pass.person;
  const { first, last } = validDaysOf(pass);
  const own = {
    Name: fullName,
    'First name': firstName,
    'Last name': lastName,
    Email: email,
    ID: id,
    'Valid from': first,
    'Valid until': last,
    Attachment: file,
  };
  const extras = Object.entries(pass.extras ?? {}).map(([claim, value]) => {
    const title = titleOfClaim(claim);
    return [title in own ? claim : title, value] as const;
  });
  return { ...own, ...Object.fromEntries(extras) };
}

export async function* mailMergeZip(passes: Iterable<Pass>, venue: string): AsyncGenerator<Uint8Array> {
  const written: Uint8Array[] = [];
  const zip = new Zip((error, chunk) => {
    if (error) throw error;
    written.push(chunk);
  });
  function add(name: string, content: Uint8Array): void {
    const file = new ZipPassThrough(name);
    zip.add(file);
    file.push(content, true);
  }

  const records = [];
  for (const pass of passes) {
    const file = `${fileNameOf(pass)}.pdf`;
    add(file, await buffer(passSheet([pass], venue)));
    records.push(recordOf(pass, file));
    yield* written.splice(0);
  }
  const columns = [...new Set(records.flatMap((record) => Object.keys(record)))];
  const rows = [columns, ...records.map((record) => columns.map((column) => record[column]))];
  add('mail-merge.csv', await buffer(asCsv([rows], ',')));
  zip.end();
  yield* written;
}
