import type { Command } from 'commander';
import { backUp, passphraseSchema } from '../../backup/backup.ts';
import { dataOption, jsonOption, report } from '../common.ts';
import { withExistingStation } from '../existing-station.ts';
import { saveFile, terminalWatcher } from '../output.ts';
import { passphraseOption, readPassphrase } from '../secret-input.ts';

export function register(program: Command): void {
  program
    .command('backup')
    .description("save the station's log, settings and keys in one encrypted file; it may be running")
    .argument('<file>')
    .addOption(dataOption())
    .addOption(passphraseOption())
    .addOption(jsonOption())
    .action((file: string, flags: { data?: string; passphraseFile?: string; json?: boolean }) =>
      withExistingStation(flags, async (folder) => {
        const passphrase = passphraseSchema.parse(await readPassphrase(flags, { twice: true }));
        await saveFile(file, backUp(folder, passphrase, undefined, terminalWatcher()), [flags.passphraseFile]);
        report(
          flags,
          { file, stationId: folder.stationId },
          `Saved ${file}. Without the passphrase, nobody can open it.`,
        );
      }),
    );
}
