import { basename } from 'node:path';
import type { WebPreferences } from 'electron';
import { restoreBackup } from '../backup/backup.ts';
import { describeRestore } from '../backup/describe.ts';
import { describeFailure } from '../runtime/failure.ts';
import type { PinGuard } from '../station/pin-guard.ts';
import type { ElectronApi } from './electron-api.ts';
import { openPassphraseWindow } from './passphrase-window.ts';

export async function chooseBackup({ dialog }: ElectronApi): Promise<string | undefined> {
  const { filePaths } = await dialog.showOpenDialog({
    title: 'Choose a backup',
    properties: ['openFile'],
    filters: [
      { name: 'Lintel backups', extensions: ['lintel-backup'] },
      { name: 'All files', extensions: ['*'] },
    ],
  });
  return filePaths[0];
}

interface Restore {
  file: string;
  dataDir: string;
  webPreferences: WebPreferences;
  /** A backup brings its own PIN, so restoring one must not be a way around this station's. */
  guard?: PinGuard;
}

/** Asks until the backup is restored, which gives true, or the operator cancels. */
export async function restoreWithDialogs(electron: ElectronApi, { file, dataDir, webPreferences, guard }: Restore) {
  const window = openPassphraseWindow(electron, webPreferences);
  let unpassed = guard;
  let problem: string | undefined;
  try {
    for (;;) {
      const answer = await window.ask({ fileName: basename(file), needsPin: unpassed !== undefined, problem });
      if (!answer) return false;
      try {
        unpassed?.pass(answer.pin ?? '');
        unpassed = undefined;
        const [message = '', ...more] = describeRestore(await restoreBackup(file, answer.passphrase, dataDir));
        window.close();
        await electron.dialog.showMessageBox({ type: 'info', message, detail: more.join('\n\n') });
        return true;
      } catch (error) {
        problem = describeFailure(error).message;
      }
    }
  } finally {
    unpassed?.close();
    window.close();
  }
}
