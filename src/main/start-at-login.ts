import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { messageOf } from '../base/problem.ts';
import type { ElectronApi } from './electron-api.ts';

/** Desktop Entry Specification, "The Exec key": quoted as for a shell, and then escaped as any other value. */
const execArgument = (text: string) =>
  `"${text.replace(/["`$\\]/g, '\\$&')}"`.replaceAll('\\', '\\\\').replaceAll('\n', '\\n').replaceAll('%', '%%');

export function setStartAtLogin({ app, dialog }: ElectronApi, on: boolean, dataDir: string): void {
  const args = [...(app.isPackaged ? [] : [app.getAppPath()]), `--data=${dataDir}`];
  if (process.platform !== 'linux') {
    // Only Windows takes arguments, and joins them as they are.
    app.setLoginItemSettings({ openAtLogin: on, args: args.map((argument) => `"${argument}"`) });
    return;
  }
  const path = join(app.getPath('appData'), 'autostart', 'lintel.desktop');
  // An AppImage's own executable lies on a mount that goes when it quits.
  const command = [process.env.APPIMAGE ?? process.execPath, ...args].map(execArgument).join(' ');
  try {
    if (on) {
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, `[Desktop Entry]\nType=Application\nName=Lintel\nExec=${command}\n`);
    } else rmSync(path, { force: true });
  } catch (error) {
    void dialog.showMessageBox({
      type: 'warning',
      message: 'Start at login could not be changed.',
      detail: messageOf(error),
    });
  }
}
