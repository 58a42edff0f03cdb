import { dirname, isAbsolute, join, relative, resolve } from 'node:path';
import { Option, type Command } from 'commander';
import { requireTextFile } from '../../base/bytes.ts';
import { parseJson } from '../../base/json.ts';
import { excerpt, Problem } from '../../base/problem.ts';
import { parseWith } from '../../base/schema.ts';
import { dateOrders, type DateOrder } from '../../passes/birth-date.ts';
import type { CredentialFormat } from '../../passes/issuer/credential.ts';
import { passTypeSchema, type PassType } from '../../passes/pass-type.ts';
import type { PassService } from '../../passes/service.ts';
import { sheetOf } from '../../passes/files.ts';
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

interface Flags extends Partial<Pick<PassType, 'dialect' | 'algorithm' | 'validDays'>> {
  out: string;
  data?: string;
  type?: string;
  format: CredentialFormat;
  dateOrder?: DateOrder;
  encoding?: string;
  sheet?: string;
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
  return { ...type, dialect, algorithm, validDays };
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

async function issue(service: PassService, file: string, bytes: Buffer, flags: Flags): Promise<void> {
  const { out, format, dateOrder, encoding, sheet } = flags;
  const type = passTypeOf(service, flags);
  prepareFolder(out);
  const passes: { line: number; id: string; name?: string; folder: string; codes: string[] }[] = [];
  const { batch, failed, notes, stopped } = await issueSpreadsheet(service, {
    bytes,
    type,
    dateOrder,
    encoding,
    sheet,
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
  const pdf = flags.pdf && passes.length && !stopped ? join(out, `passes-${batch.slice(0, 8)}.pdf`) : undefined;
  if (pdf) await saveFile(pdf, sheetOf(service, service.register.unrevokedIds({ batch }))());

  for (const note of notes) warn(note);
  for (const { line, name, message } of failed) warn(`Line ${line}${name ? ` (${name})` : ''}: ${message}`);
  if (stopped) warn(`${stopped} To write the files of those passes: lintel passes export --batch ${batch} --out DIR`);
  if (flags.json) printJson({ issuer: service.issuer().id, batch, passes, failed, notes, pdf, stopped });
  else {
    const count = (amount: number, one: string, many: string) => `${amount} ${amount === 1 ? one : many}`;
    const left = failed.length ? ` Left out: ${count(failed.length, 'row', 'rows')}.` : '';
    print(`Issued ${count(passes.length, 'pass', 'passes')} into ${out} (batch ${batch}).${left}`);
    if (pdf) print(`The sheet to print is ${pdf}.`);
  }
  if (stopped) process.exitCode = exitCodes.misuse;
  else if (failed.length) process.exitCode = exitCodes.reject;
}

export function register(program: Command): void {
  program
    .command('issue')
    .description('issue a pass to each person in a spreadsheet; exit 1 if a row was left out')
    .argument('<people>', 'a CSV or XLSX file with a row of headings, or - for standard input')
    .requiredOption('--out <dir>', "where each person's folder is written")
    .option('--type <type>', "a pass type of the station, or a pass type's JSON file")
    .addOption(formatOption())
    .addOption(new Option('--dialect <dialect>', 'inji is what Inji Verify reads').choices(['spec', 'inji']))
    .addOption(new Option('--algorithm <algorithm>', 'what signs the codes').choices(['EdDSA', 'ES256']))
    .option('--valid-days <n>', 'how long the passes are valid', wholeNumber(1, 3660))
    .addOption(new Option('--date-order <order>', 'how to read 03/04/1990').choices(dateOrders))
    .option('--encoding <name>', "a CSV file's encoding, such as windows-1252")
    .option('--sheet <name>', "a workbook's sheet; by default the first")
    .option('--photos <dir>', "where the photos are; by default the spreadsheet's folder")
    .option('--pdf', 'also write a sheet to print')
    .addOption(dataOption())
    .addOption(jsonOption())
    .action((file: string, flags: Flags) => {
      const bytes = readInputFile(file);
      return withDataFolder(flags, (folder) => issue(passServiceOf(folder), file, bytes, flags));
    });
}
