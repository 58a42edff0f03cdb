import { Option, type Command } from 'commander';
import { Problem } from '../../base/problem.ts';
import { parseWith } from '../../base/schema.ts';
import { downloadFlows } from '../../passes/download/offer.ts';
import { describeUnreached } from '../../retention/replaced.ts';
import { baseUrlSchema } from '../../channels/online/setup.ts';
import type { Desk, OfferRequest } from '../../passes/issuing.ts';
import { keysFileOf, sheetOf } from '../../passes/files.ts';
import { summaryOf } from '../../passes/register.ts';
import { dataOption, jsonOption, print, report } from '../common.ts';
import { withExistingStation } from '../existing-station.ts';
import { saveFile } from '../output.ts';
import { prepareFolder, writePassFolder } from '../passes/pass-folder.ts';
import { deskOf, formatOption } from '../passes/open.ts';

interface Flags extends Omit<OfferRequest, 'id'> {
  data?: string;
  json?: boolean;
  batch?: string;
  out: string;
  url: string;
}

const withDesk = <T>(flags: Flags, work: (desk: Desk) => T | Promise<T>) =>
  withExistingStation(flags, (folder) => work(deskOf(folder)));

/** Takes a whole id, or the first eight digits, which end the name of a pass's folder. */
function idOf(desk: Desk, given: string): string {
  const start = given.toLowerCase();
  const found = desk.register.page({ search: start }).passes.filter(({ id }) => id.startsWith(start));
  const [only, another] = start.length < 8 ? [] : found;
  if (another) throw new Problem('bad-input', `Several passes begin with ${start}. Give the whole id.`);
  return only?.id ?? desk.register.get(given).id;
}

/** The first eight digits will do here too: they name a batch's sheet. */
function batchOf(desk: Desk, given: string): string {
  const start = given.toLowerCase();
  const [only, another] = desk.register.rows.batches().filter((batch) => start.length >= 8 && batch.startsWith(start));
  if (another) throw new Problem('bad-input', `Several batches begin with ${start}. Give the whole id.`);
  if (!only) throw new Problem('not-found', `This station has no batch "${given}".`);
  return only;
}

function chosen(desk: Desk, given: string[], { batch }: Flags): string[] {
  const inBatch = batch === undefined ? [] : desk.register.unrevokedIds({ batch: batchOf(desk, batch) });
  if (batch !== undefined && !inBatch.length) throw new Problem('not-found', `The batch ${batch} has no pass left.`);
  const ids = [...new Set([...given.map((id) => idOf(desk, id)), ...inBatch])];
  if (!ids.length) throw new Problem('bad-input', 'Name a pass by its id, or a run of `lintel issue` with --batch.');
  return ids;
}

export function register(program: Command): void {
  const passes = program.command('passes').description('the passes that this station has issued');
  const command = (name: string, description: string) =>
    passes.command(name).description(description).addOption(dataOption()).addOption(jsonOption());
  const onChosen = (name: string, description: string, work: (desk: Desk, ids: string[], flags: Flags) => unknown) =>
    command(`${name} [id...]`, description)
      .option('--batch <batch>', 'every unrevoked pass of one spreadsheet')
      .action(async (ids: string[], flags: Flags) => {
        await withDesk(flags, (desk) => work(desk, chosen(desk, ids, flags), flags));
      });

  command('list [search]', 'list passes, the newest first')
    .option('--batch <batch>', 'only those of one spreadsheet')
    .action((search: string | undefined, flags: Flags) =>
      withDesk(flags, (desk) => {
        const found = desk.register
          .page({ search, batch: flags.batch && batchOf(desk, flags.batch) })
          .passes.map(summaryOf);
        const lines = found.map(
          ({ id, state, expiresAt, name }) => `${id}  ${state.padEnd(7)}  ${expiresAt.slice(0, 10)}  ${name}`,
        );
        report(flags, { passes: found }, ...(lines.length ? lines : ['No passes.']));
      }),
    );

  onChosen('revoke', 'stop passes and all their codes, for good', (desk, ids, flags) => {
    desk.revoke(ids);
    report(flags, { revoked: ids }, `Revoked: ${ids.length}. Other doors learn of it from a new trust pack.`);
  });

  onChosen('erase', 'revoke passes and delete their personal data', (desk, ids, flags) => {
    const unreached = desk.erase(ids);
    const outcome = unreached.length ? { erased: ids, unreached } : { erased: ids };
    report(flags, outcome, `Revoked and erased: ${ids.length}.`, ...unreached.map(describeUnreached));
  });

  onChosen('print', 'write a PDF sheet', async (desk, ids, flags) => {
    for (const id of ids) desk.validPass(id);
    await saveFile(flags.out, sheetOf(desk, ids)());
    report(flags, { pdf: flags.out }, `The sheet to print is ${flags.out}.`);
  }).requiredOption('--out <file>', 'the PDF');

  onChosen('export', 'write credentials and codes again', async (desk, ids, flags) => {
    prepareFolder(flags.out);
    const folders = [];
    for (const id of ids)
      folders.push(await writePassFolder(flags.out, desk.issuer(), desk.validPass(id), flags.format));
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
      withDesk(flags, (desk) => {
        const offer = desk.offer({ ...flags, id: idOf(desk, id) }, parseWith(baseUrlSchema, flags.url, 'The address'));
        report(flags, offer, offer.uri, ...(offer.deskCode ? [`Code from the desk: ${offer.deskCode}`] : []));
      }),
    );

  command('keys', "print the issuer's public keys as a JWKS").action((flags: Flags) =>
    withDesk(flags, (desk) => print(keysFileOf(desk).trimEnd())),
  );
}
