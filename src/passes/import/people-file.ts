import { siblingModule } from '../../base/module-path.ts';
import { excerpt, Problem } from '../../base/problem.ts';
import { openRosterFile } from '../../media/roster/file.ts';
import { onThread } from '../../media/spreadsheet/thread.ts';
import { readPeople, type PeopleOptions } from './people.ts';

/** Says what had to be guessed, since a misread name would be signed. */
export async function parsePeopleFile(bytes: Uint8Array, options: PeopleOptions) {
  const { rows, source } = await openRosterFile(bytes, options);
  const people = readPeople(rows, options);
  if (source.isEncodingGuessed) {
    // How UTF-8's accented letters look in a Western code page.
    const garbled = rows.find(({ cells }) => /\u00C3[\u00A0-\u00BF]/.test(cells.join()));
    if (garbled) {
      throw new Problem('bad-input', `The file mixes encodings: see line ${garbled.line}. Save it again as UTF-8.`);
    }
    people.notes.unshift(
      `The file is not UTF-8, and was read as ${source.encoding}. Check the names that have accents.`,
    );
  }
  if (!options.sheet && source.sheets.length > 1) {
    people.notes.push(`Only the sheet "${excerpt(source.sheet ?? '')}" was read.`);
  }
  return { ...people, source };
}

export const readPeopleFile = onThread(siblingModule(import.meta.url, 'people-file.entry'), parsePeopleFile);
