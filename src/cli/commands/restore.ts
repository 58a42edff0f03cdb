import { closeSync, openSync, readSync } from 'node:fs';
import type { Command } from 'commander';
import { restoreBackup } from '../../backup/backup.ts';
import { cannotRead, dataDirOf, dataOption, jsonOption, print, printJson } from '../common.ts';
import { passphraseOption, readPassphrase } from '../secret-input.ts';

/** Before the passphrase is asked for. */
function checkReadable(path: string): void {
  try {
    const file = openSync(path, 'r');
    readSync(file, Buffer.alloc(1));
    closeSync(file);
  } catch (error) {
    throw cannotRead(path, error);
  }
}

export function register(program: Command): void {
  program
    .command('restore')
    .description('put a backup in place; what was in the data folder is set aside')
    .argument('<file>')
    .addOption(dataOption())
    .addOption(passphraseOption())
    .addOption(jsonOption())
    .action(async (file: string, flags: { data?: string; passphraseFile?: string; json?: boolean }) => {
      checkReadable(file);
      const restored = await restoreBackup(file, await readPassphrase(flags), await dataDirOf(flags));
      if (flags.json) {
        printJson(restored);
        return;
      }
      const { chain, latestEntry, replaced, carriedOver, unreadable, trustedAgain } = restored;
      print(`Restored${latestEntry ? `, with the log up to ${latestEntry}` : ''}.`);
      print(
        carriedOver
          ? 'The passes that were issued, revoked or used here since the backup have been carried over.'
          : "It knows nothing of passes that were issued, revoked or used after the backup. Import another door's trust pack to get the revocations back, and give the other doors a new one before they see new passes.",
      );
      for (const path of unreadable) print(`The database in ${path} could not be read in full.`);
      if (trustedAgain.length) print(`Removed since the backup, and now trusted again: ${trustedAgain.join(', ')}.`);
      if (!chain.intact) print(`Its chain is broken. ${chain.fault.message}`);
      if (replaced) print(`What was there before is in ${replaced}`);
    });
}
