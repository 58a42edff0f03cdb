import { closeSync, openSync, readSync } from 'node:fs';
import type { Command } from 'commander';
import { restoreBackup } from '../../backup/backup.ts';
import { describeRestore } from '../../backup/describe.ts';
import { cannotRead, dataDirOf, dataOption, jsonOption, report } from '../common.ts';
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
      report(flags, restored, ...describeRestore(restored));
    });
}
