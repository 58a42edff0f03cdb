import { Option, type Command } from 'commander';
import { Problem } from '../../base/problem.ts';
import { parseWith } from '../../base/schema.ts';
import { downloadFlows } from '../../passes/download/offer.ts';
import { describeUnreached } from '../../db/replaced-folders.ts';
import { baseUrlSchema } from '../../channels/online/setup.ts';
import type { PassService, OfferRequest } from '../../passes/service.ts';
import { keysFileOf, sheetOf, zipOf } from '../../passes/files.ts';
import { summaryOf } from '../../passes/register.ts';
import { validDaysOf } from '../../passes/validity.ts';
import { eraseMovementsOfErased } from '../../people/erase.ts';
import { dataOption, jsonOption, print, report } from '../common.ts';
import { withExistingStation } from '../existing-station.ts';
import { saveFile } from '../output.ts';
import { prepareFolder, writePassFolder } from '../passes/pass-folder.ts';
import { passServiceOf, formatOption } from '../passes/open.ts';

interface Flags extends Omit<OfferRequest, 'id'> {
  data?: string;
  json?: boolean;
  batch?: string;
  out: string;
  url: string;
}

const withPassService = <T>(flags: Flags, work: (service: PassService) => T | Promise<T>) =>
  withExistingStation(flags, (folder) => work(passServiceOf(folder)));

/** Takes a whole id, or the first eight digits, which end the name of a pass's folder. */
function idOf(service: PassService, given: string): string {
  const start = given.toLowerCase();
  const found = service.register.page({ search: start }).passes.filter(({ id }) => id.startsWith(start));
  const [only, another] = start.length < 8 ? [] : found;
  if (another) throw new Problem('bad-input', `Several passes begin with ${start}. Give the whole id.`);
  return only?.id ?? service.register.get(given).id;
}

/** The first eight digits will do here too: they name a batch's sheet. */
function batchOf(service: PassService, given: string): string {
  const start = given.toLowerCase();
  const [only, another] = service.register.rows
    .batches()
    .filter((batch) => start.length >= 8 && batch.startsWith(start));
  if (another) throw new Problem('bad-input', `Several batches begin with ${start}. Give the whole id.`);
  if (!only) throw new Problem('not-found', `This station has no batch "${given}".`);
  return only;
}

function chosen(service: PassService, given: string[], { batch }: Flags): string[] {
  const inBatch = batch === undefined ? [] : service.register.unrevokedIds({ batch: batchOf(service, batch) });
  if (batch !== undefined && !inBatch.length) throw new Problem('not-found', `The batch ${batch} has no pass left.`);
  const ids = [...new Set([...given.map((id) => idOf(service, id)), ...inBatch])];
  if (!ids.length) throw new Problem('bad-input', 'Name a pass by its id, or a run of `lintel issue` with --batch.');
  return ids;
}

export function register(program: Command): void {
  const passes = program.command('passes').description('the passes that this station has issued');
  const command = (name: string, description: string) =>
    passes.command(name).description(description).addOption(dataOption()).addOption(jsonOption());
  const onChosen = (
    name: string,
    description: string,
    work: (service: PassService, ids: string[], flags: Flags) => unknown,
  ) =>
    command(`${name} [id...]`, description)
      .option('--batch <batch>', 'every unrevoked pass of one spreadsheet')
      .action(async (ids: string[], flags: Flags) => {
        await withPassService(flags, (service) => work(service, chosen(service, ids, flags), flags));
      });

  command('list [search]', 'list passes, the newest first')
    .option('--batch <batch>', 'only those of one spreadsheet')
    .action((search: string | undefined, flags: Flags) =>
      withPassService(flags, (service) => {
        const found = service.register
          .page({ search, batch: flags.batch && batchOf(service, flags.batch) })
          .passes.map(summaryOf);
        const lines = found.map(
          (pass) => `${pass.id}  ${pass.state.padEnd(7)}  ${validDaysOf(pass).last}  ${pass.name}`,
        );
        report(flags, { passes: found }, ...(lines.length ? lines : ['No passes.']));
      }),
    );

  onChosen('revoke', 'stop passes and all their codes, for good', (service, ids, flags) => {
    service.revoke(ids);
    report(flags, { revoked: ids }, `Revoked: ${ids.length}. Other doors learn of it from a new trust pack.`);
  });

  onChosen('erase', 'revoke passes and delete their personal data', async (service, ids, flags) => {
    const unreached = service.erase(ids);
    await withExistingStation(flags, eraseMovementsOfErased);
    const outcome = unreached.length ? { erased: ids, unreached } : { erased: ids };
    report(flags, outcome, `Revoked and erased: ${ids.length}.`, ...unreached.map(describeUnreached));
  });

  onChosen('print', 'write a PDF sheet', async (service, ids, flags) => {
    for (const id of ids) service.validPass(id);
    await saveFile(flags.out, sheetOf(service, ids)());
    report(flags, { pdf: flags.out }, `The sheet to print is ${flags.out}.`);
  }).requiredOption('--out <file>', 'the PDF');

  onChosen('zip', 'write a ZIP with a PDF for each person, and a CSV for a mail merge', async (service, ids, flags) => {
    for (const id of ids) service.validPass(id);
    await saveFile(flags.out, zipOf(service, ids)());
    report(flags, { zip: flags.out }, `The files to mail are in ${flags.out}.`);
  }).requiredOption('--out <file>', 'the ZIP');

  onChosen('export', 'write credentials and codes again', async (service, ids, flags) => {
    prepareFolder(flags.out);
    const folders = [];
    for (const id of ids)
      folders.push(await writePassFolder(flags.out, service.issuer(), service.validPass(id), flags.format));
    report(flags, { folders }, ...folders);
  })
    .requiredOption('--out <dir>', "where each person's folder is written")
    .addOption(formatOption());

  command('offer <id>', 'let one wallet download a pass from the running station')
    .requiredOption('--url <url>', 'the address that wallets reach the station by')
    .addOption(
      new Option('--flow <flow>', 'sign-in adds a code to type').choices(downloadFlows).default('pre-authorized'),
    )
    .addOption(formatOption())
    .action((id: string, flags: Flags) =>
      withPassService(flags, (service) => {
        const offer = service.offer(
          { ...flags, id: idOf(service, id) },
          parseWith(baseUrlSchema, flags.url, 'The address'),
        );
        report(flags, offer, offer.uri, ...(offer.deskCode ? [`Code from the desk: ${offer.deskCode}`] : []));
      }),
    );

  command('keys', "print the issuer's public keys as a JWKS").action((flags: Flags) =>
    withPassService(flags, (service) => print(keysFileOf(service).trimEnd())),
  );
}
