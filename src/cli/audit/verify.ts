import { createReadStream } from 'node:fs';
import { Option, type Command } from 'commander';
import { isProblem, Problem } from '../../base/problem.ts';
import { fingerprintSchema } from '../../crypto/fingerprint.ts';
import { describeLog, verifyVenue } from '../../hub/venue.ts';
import { verifyLog } from '../../audit/chain.ts';
import { verifySignedExport } from '../../audit/export/verify-signed.ts';
import { describeFilter } from '../../audit/filter.ts';
import { cannotRead, dataOption, exitCodes, jsonOption, print, printJson } from '../common.ts';
import { withExistingStation } from '../existing-station.ts';
import { terminalWatcher } from '../output.ts';

interface Flags {
  data?: string;
  fingerprint?: string;
  venue?: boolean;
  json?: boolean;
}

interface Checked {
  report: { intact: boolean };
  lines: string[];
}

async function checkFile(path: string, fingerprint: string | undefined): Promise<Checked> {
  const expected = fingerprintSchema.optional().parse(fingerprint);
  const report = await verifySignedExport(path === '-' ? process.stdin : createReadStream(path), expected).catch(
    (error: unknown) => {
      throw isProblem(error) ? error : cannotRead(path, error);
    },
  );
  if (!report.intact) {
    const { message, line } = report.fault;
    return { report, lines: [`The export does not verify. ${message}${line ? ` (Line ${line}.)` : ''}`] };
  }
  const filter = describeFilter(report.filter);
  const lines = [
    `The export is as it was signed at ${report.createdAt}. Entries: ${report.entries}.`,
    filter && `It holds only the entries that matched ${filter}.`,
    ...report.logs.map((log) => `${log.door}: log up to entry ${log.seq}, signed by ${log.fingerprint}`),
    report.signerChecked
      ? 'It was exported by the station with the fingerprint that you gave.'
      : `Who exported it is NOT checked. Compare this with the station's fingerprint, or give --fingerprint: ${report.fingerprint}`,
  ];
  return { report, lines: lines.filter(Boolean) };
}

function checkStation(flags: Flags): Promise<Checked> {
  if (flags.fingerprint !== undefined)
    throw new Problem('bad-input', '--fingerprint goes with the file of a signed export.');
  return withExistingStation<Checked>(flags, async (folder) => {
    const { onProgress } = terminalWatcher();
    if (flags.venue) {
      const report = await verifyVenue(folder, onProgress);
      return { report, lines: report.logs.length ? report.logs.map(describeLog) : ['The hub holds no log yet.'] };
    }
    const report = await verifyLog(folder.db, folder.log.lastSeq, onProgress);
    const line = report.intact
      ? `The chain is whole. Entries: ${report.entries}.${report.entries ? ` The newest has the hash ${report.head.hash}` : ''}`
      : `The chain is broken. ${report.fault.message}`;
    return { report, lines: [line] };
  });
}

export function registerVerify(audit: Command): void {
  audit
    .command('verify')
    .description("check this station's chain, or a signed export; exits with 1 if it is not whole")
    .argument('[file]', 'a signed export; - is standard input')
    .addOption(dataOption())
    .option('--fingerprint <fingerprint>', 'of the station that must have signed the file')
    .addOption(new Option('--venue', "every door's chain, as the hub has it").conflicts('fingerprint'))
    .addOption(jsonOption())
    .action(async (file: string | undefined, flags: Flags) => {
      const { report, lines } = await (file === undefined ? checkStation(flags) : checkFile(file, flags.fingerprint));
      if (flags.json) printJson(report);
      else print(...lines);
      if (!report.intact) process.exitCode = exitCodes.reject;
    });
}
