import { dirname, isAbsolute, join, relative, resolve } from 'node:path';
import { InvalidArgumentError, Option, type Command } from 'commander';
import { requireTextFile } from '../../base/bytes.ts';
import { parseJson } from '../../base/json.ts';
import { excerpt, Problem } from '../../base/problem.ts';
import { parseWith } from '../../base/schema.ts';
import { dateOrders, type DateOrder } from '../../passes/birth-date.ts';
import type { CredentialFormat } from '../../passes/issuer/credential.ts';
import { passTypeSchema, type PassType } from '../../passes/pass-type.ts';
import type { PassService } from '../../passes/service.ts';
import { sheetOf, zipOf } from '../../passes/files.ts';
import { noteOn, planImport, type ImportRequest, type RowNote } from '../../passes/import/plan.ts';
import { eventDateSchema } from '../../passes/validity.ts';
import { issueSpreadsheet } from '../../passes/import/spreadsheet.ts';
import {
  dataOption,
  exitCodes,
  jsonOption,
  print,
  printJson,
  readInputFile,
  warn,
  wholeNumber,
  withDataFolder,
} from '../common.ts';
import { saveFile, terminalWatcher } from '../output.ts';
import { prepareFolder, writePassFolder } from '../passes/pass-folder.ts';
import { passServiceOf, formatOption } from '../passes/open.ts';
import { rosterOptionsOf, withRosterOptions, type RosterFlags } from '../roster-options.ts';

interface Flags
  extends RosterFlags, Partial<Pick<PassType, 'dialect' | 'algorithm' | 'validDays' | 'validFrom' | 'validUntil'>> {
  out: string;
  data?: string;
  type?: string;
  format: CredentialFormat;
  dateOrder?: DateOrder;
  onlyNew?: boolean;
  dryRun?: boolean;
  zip?: boolean;
  photos?: string;
  pdf?: boolean;
  json?: boolean;
}

/** A credential type has no dot or slash in it, so what has one is a file. */
function passTypeOf(service: PassService, flags: Flags): PassType {
  const what = `The pass type ${flags.type ?? ''}`;
  const type =
    flags.type !== undefined && /[./\\]/.test(flags.type)
      ? parseWith(passTypeSchema, parseJson(requireTextFile(readInputFile(flags.type), what), what), what)
      : service.types.get(flags.type);
  const { dialect = type.dialect, algorithm = type.algorithm, validDays = type.validDays } = flags;
  const { validFrom = type.validFrom, validUntil = flags.validDays ? undefined : type.validUntil } = flags;
  return { ...type, dialect, algorithm, validDays, validFrom, validUntil };
}

/** A spreadsheet may come from anyone, so it can name only files under the folder of photos. */
const photosIn = (folder: string) => (name: string) => {
  if (/^https?:/i.test(name)) throw new Problem('bad-photo', 'The photo is a web address. Save it, and name the file.');
  const path = resolve(folder, name.replaceAll('\\', '/'));
  const within = relative(folder, path);
  if (/^\.\.($|[\\/])/.test(within) || isAbsolute(within)) {
    throw new Problem('bad-photo', `The photo "${excerpt(name)}" is outside ${folder}. Name its folder with --photos.`);
  }
  return readInputFile(path);
};

function eventDate(text: string): string {
  const { data, error } = eventDateSchema.safeParse(text);
  if (data === undefined) throw new InvalidArgumentError(error.issues[0]?.message ?? '');
  return data;
}

const count = (amount: number, one: string, many: string) => `${amount} ${amount === 1 ? one : many}`;
const lineOf = ({ line, name, message }: RowNote) => `Line ${line}${name ? ` (${name})` : ''}: ${message}`;
const leftOut = (failed: RowNote[], skipped: RowNote[]) =>
  (skipped.length ? ` Not new: ${skipped.length}.` : '') +
  (failed.length ? ` Left out: ${count(failed.length, 'row', 'rows')}.` : '');

async function preview(service: PassService, request: ImportRequest, flags: Flags): Promise<void> {
  const { layout, rows, toIssue, holders, isSkipped, notes, fileProblem } = await planImport(service, request);
  if (fileProblem) throw new Problem('bad-input', fileProblem);
  const failed = rows.flatMap((row) => (row.problem ? [noteOn(row, row.problem)] : []));
  const skipped = rows.filter(isSkipped).map((row) => noteOn(row, holders.get(row.line) ?? ''));
  if (holders.size > skipped.length) notes.push(`People who already have a pass: ${holders.size - skipped.length}.`);
  const people = toIssue.map(({ line, values, extras }) => ({ line, ...values, ...extras }));
  for (const note of [...notes, ...[...skipped, ...failed].map(lineOf)]) warn(note);
  if (flags.json) printJson({ ...layout, people, failed, skipped, notes });
  else {
    for (const {
      line,
      values: { fullName, ...values },
      extras,
    } of toIssue) {
      print(
        `Line ${line}: ${[fullName, ...Object.entries({ ...values, ...extras }).map((entry) => entry.join(' '))].join(', ')}`,
      );
    }
    print(`Would issue ${count(people.length, 'pass', 'passes')}.${leftOut(failed, skipped)}`);
  }
  if (failed.length) process.exitCode = exitCodes.reject;
}

async function issue(service: PassService, file: string, bytes: Buffer, flags: Flags): Promise<void> {
  const { out, format, dateOrder, onlyNew } = flags;
  const request = {
    bytes,
    type: passTypeOf(service, flags),
    options: { ...rosterOptionsOf(flags), dateOrder },
    onlyNew,
  };
  if (flags.dryRun) return preview(service, request, flags);
  prepareFolder(out);
  const passes: { line: number; id: string; name?: string; folder: string; codes: string[] }[] = [];
  const { batch, failed, skipped, issuedAgain, notes, stopped } = await issueSpreadsheet(service, {
    ...request,
    readPhoto: photosIn(resolve(flags.photos ?? dirname(file))),
    onProgress: terminalWatcher().onProgress,
    async onIssued(pass, line) {
      const folder = await writePassFolder(out, service.issuer(), pass, format);
      passes.push({
        line,
        id: pass.id,
        name: pass.person.fullName,
        folder,
        codes: pass.codes.map(({ label }) => label),
      });
    },
  });
  const pathFor = (extension: 'pdf' | 'zip') =>
    flags[extension] && passes.length && !stopped ? join(out, `passes-${batch.slice(0, 8)}.${extension}`) : undefined;
  const [pdf, zip, ids] = [pathFor('pdf'), pathFor('zip'), passes.map(({ id }) => id)];
  if (pdf) await saveFile(pdf, sheetOf(service, ids)());
  if (zip) await saveFile(zip, zipOf(service, ids)());

  for (const note of [...notes, ...[...skipped, ...failed].map(lineOf)]) warn(note);
  if (issuedAgain && !onlyNew) {
    warn(
      `Warning: ${issuedAgain} already had a pass. --only-new passes over them. To undo this run: lintel passes revoke --batch ${batch}`,
    );
  }
  if (stopped) warn(`${stopped} To write the files of those passes: lintel passes export --batch ${batch} --out DIR`);
  if (flags.json) printJson({ issuer: service.issuer().id, batch, passes, failed, skipped, notes, pdf, zip, stopped });
  else {
    print(`Issued ${count(passes.length, 'pass', 'passes')} into ${out} (batch ${batch}).${leftOut(failed, skipped)}`);
    if (pdf) print(`The sheet to print is ${pdf}.`);
    if (zip) print(`The files to mail are in ${zip}.`);
  }
  if (stopped) process.exitCode = exitCodes.misuse;
  else if (failed.length) process.exitCode = exitCodes.reject;
}

export function register(program: Command): void {
  withRosterOptions(program.command('issue'))
    .description('issue a pass to each person in a spreadsheet; exit 1 if a row was left out')
    .argument('<people>', 'a CSV, XLSX or ODS file with a row of headings, or - for standard input')
    .requiredOption('--out <dir>', "where each person's folder is written")
    .option('--type <type>', "a pass type of the station, or a pass type's JSON file")
    .addOption(formatOption())
    .addOption(new Option('--dialect <dialect>', 'inji is what Inji Verify reads').choices(['spec', 'inji']))
    .addOption(new Option('--algorithm <algorithm>', 'what signs the codes').choices(['EdDSA', 'ES256']))
    .option('--valid-days <n>', 'how long the passes are valid', wholeNumber(1, 3660))
    .option('--valid-from <date>', "an event's first day, such as 2027-03-14, or 2027-03-14T18:00", eventDate)
    .option('--valid-until <date>', 'its last day, or the time at which it ends', eventDate)
    .addOption(new Option('--date-order <order>', 'how to read 03/04/1990').choices(dateOrders))
    .option('--only-new', 'pass over those who already have a pass of this type')
    .option('--dry-run', 'show who would get a pass, and issue none')
    .option('--photos <dir>', "where the photos are; by default the spreadsheet's folder")
    .option('--pdf', 'also write a sheet to print')
    .option('--zip', 'also write a ZIP with a PDF for each person, and a CSV for a mail merge')
    .addOption(dataOption())
    .addOption(jsonOption())
    .action((file: string, flags: Flags) => {
      const bytes = readInputFile(file);
      return withDataFolder(flags, (folder) => issue(passServiceOf(folder), file, bytes, flags));
    });
}
