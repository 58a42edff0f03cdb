import { InvalidArgumentError, Option, type Command } from 'commander';
import { Problem } from '../../base/problem.ts';
import { parseInstant } from '../../base/time.ts';
import { exportSchema, exportStationLog, filterSchema } from '../../audit/export/request.ts';
import { exportVenueLog } from '../../hub/venue.ts';
import { dataOption, exitCodes, warn } from '../common.ts';
import { withExistingStation } from '../existing-station.ts';
import { printAll, saveFile, terminalWatcher } from '../output.ts';

interface Flags {
  data?: string;
  out?: string;
  format?: string;
  separator?: string;
  venue?: boolean;
}

/** With no offset it is this computer's time, as on the Log screen. */
function localInstant(typed: string): string {
  const text = typed.trim().toUpperCase();
  const parsed = parseInstant(text);
  if (!parsed) throw new InvalidArgumentError('Write it as 2026-03-01, 2026-03-01T19:00 or 2026-03-01T18:00Z.');
  const hasOffset = /Z$|:\d\d.*[+-]/.test(text);
  return (hasOffset ? parsed : new Date(parsed.toISOString().slice(0, -1))).toISOString();
}

const formatOf = (path = '') =>
  /\.(signed)\.jsonl$|\.(jsonl|pdf)$/.exec(path.toLowerCase())?.slice(1).find(Boolean) ?? 'csv';

async function exportLog({ data, out, format = formatOf(out), separator, venue, ...filter }: Flags): Promise<void> {
  const request = exportSchema.parse({ format, separator, filter });
  const { from, to } = request.filter;
  if (from && to && from >= to)
    throw new Problem('bad-input', '--to must be later than --from. For one whole day, give the next day as --to.');
  if (/\.xlsx?$/i.test(out ?? ''))
    throw new Problem('bad-input', 'Lintel writes no workbooks. Excel opens a .csv export.');
  const toFile = out !== undefined && out !== '-';
  if (!toFile && format === 'pdf' && process.stdout.isTTY)
    throw new Problem('bad-input', 'Name a file for the PDF with --out.');
  await withExistingStation({ data }, async (folder) => {
    const watcher = { onProgress: toFile ? terminalWatcher().onProgress : undefined, warn };
    const onBroken = () => (process.exitCode = exitCodes.reject);
    const content = venue
      ? exportVenueLog(folder, request, watcher, onBroken)
      : exportStationLog(folder, request, watcher);
    await (toFile ? saveFile(out, content) : printAll(content));
  });
}

export function registerExport(audit: Command): void {
  const { kind, decision, channel } = filterSchema.shape;
  audit
    .command('export')
    .description('write the log, or the entries that match')
    .addOption(dataOption())
    .addOption(
      new Option('--format <format>', 'by default as --out ends, or else csv').choices(
        exportSchema.shape.format.options,
      ),
    )
    .option('--out <file>', 'in place of standard output')
    .addOption(new Option('--separator <character>', "between CSV's columns").choices([',', ';']))
    .option('--venue', "every door's entries, from the hub; exits with 1 if a door's chain is broken")
    .option('--from <time>', 'at or after this time', localInstant)
    .option('--to <time>', 'before this time', localInstant)
    .addOption(new Option('--kind <kind>', 'of this kind').choices(kind.unwrap().options))
    .addOption(new Option('--decision <decision>', 'with this decision').choices(decision.unwrap().options))
    .addOption(new Option('--channel <channel>', 'by this channel').choices(channel.unwrap().options))
    .option('--issuer <text>', "with this in the issuer's identifier")
    .option('--reason <code>', 'with this reason, such as expired')
    .option('--search <text>', 'with this in any value')
    .action(exportLog);
}
