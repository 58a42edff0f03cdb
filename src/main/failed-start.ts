import type { WebPreferences } from 'electron';
import { openPinGuard } from '../station/pin-guard.ts';
import type { ElectronApi } from './electron-api.ts';
import { chooseBackup, restoreWithDialogs } from './restore.ts';

const choices = ['Retry', 'Restore from a backup', 'Quit'];

/** True if Lintel is to start again. */
export async function offerRecovery(
  electron: ElectronApi,
  cause: string,
  dataDir: string,
  webPreferences: WebPreferences,
) {
  for (;;) {
    const { response } = await electron.dialog.showMessageBox({
      type: 'error',
      title: 'Lintel',
      message: 'Lintel cannot start',
      detail: cause,
      buttons: choices,
      defaultId: 0,
      cancelId: choices.indexOf('Quit'),
      noLink: true,
    });
    if (choices[response] !== 'Restore from a backup') return choices[response] === 'Retry';
    const file = await chooseBackup(electron);
    if (file === undefined) continue;
    if (await restoreWithDialogs(electron, { file, dataDir, webPreferences, guard: openPinGuard(dataDir) }))
      return true;
  }
}
