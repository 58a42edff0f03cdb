import type { Command } from 'commander';
import { describeUnreached } from '../../db/replaced-folders.ts';
import { openRetention, retentionSchema } from '../../retention/retention.ts';
import { registerExport } from '../audit/export.ts';
import { registerVerify } from '../audit/verify.ts';
import { dataOption, jsonOption, report, withDataFolder } from '../common.ts';

interface Flags {
  data?: string;
  json?: boolean;
}

const showFingerprint = (flags: Flags) =>
  withDataFolder(flags, ({ stationId, stationKey }) => {
    const { fingerprint } = stationKey();
    report(flags, { stationId, fingerprint }, fingerprint);
  });

const keepFor = (period: string | undefined, flags: Flags) =>
  withDataFolder(flags, async (folder) => {
    const retention = openRetention(folder);
    let erased = 0;
    if (period !== undefined) {
      retention.set(
        retentionSchema.parse(period === 'forever' ? null : /^\d+$/.test(period) ? Number(period) : period),
      );
      erased = await retention.apply();
    }
    const days = retention.days();
    const kept = days === null ? 'ever' : days === 1 ? '1 day' : `${days} days`;
    report(
      flags,
      { days, erased },
      `Personal data is kept for ${kept}.${erased ? ` Entries that have just lost theirs: ${erased}.` : ''}`,
    );
    for (const path of retention.unreached()) console.error(describeUnreached(path));
  });

export function register(program: Command): void {
  const audit = program.command('audit').description('export and check the log');
  registerExport(audit);
  registerVerify(audit);
  audit
    .command('fingerprint')
    .description("print the fingerprint of the key that signs this station's exports and trust packs")
    .addOption(dataOption())
    .addOption(jsonOption())
    .action(showFingerprint);
  audit
    .command('retention')
    .description('show how long personal data is kept, or set that and erase what is older')
    .argument('[days]', '1 to 3650, or forever')
    .addOption(dataOption())
    .addOption(jsonOption())
    .action(keepFor);
}
