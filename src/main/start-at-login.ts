import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { messageOf } from '../base/problem.ts';
import { appArguments, lastingExecutable, x11Switch } from './command-line.ts';
import type { ElectronApi } from './electron-api.ts';

/** Desktop Entry Specification, "The Exec key": quoted as for a shell, and then escaped as any other value. */
const execArgument = (text: string) =>
  `"${text.replace(/["`$\\]/g, '\\$&')}"`.replaceAll('\\', '\\\\').replaceAll('\n', '\\n').replaceAll('%', '%%');

export function setStartAtLogin(electron: ElectronApi, on: boolean, dataDir: string): void {
  const { app, dialog } = electron;
  const args = [...appArguments(electron), `--data=${dataDir}`];
  if (process.platform !== 'linux') {
    // Only Windows takes arguments, and Electron quotes each: quoted here too, `--data` would be ignored.
    app.setLoginItemSettings({ openAtLogin: on, args });
    return;
  }
  const path = join(app.getPath('appData'), 'autostart', 'lintel.desktop');
  const command = [lastingExecutable(), x11Switch, ...args].map(execArgument).join(' ');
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
