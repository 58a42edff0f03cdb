import { describeFailure } from '../runtime/failure.ts';
import type { Host, HostOptions } from '../server/host.ts';
import { argumentValue, isSandboxed, needsX11Switch, x11Switch } from './command-line.ts';
import { crashCounter, crashLog, recordCrash } from './crashes.ts';
import type { ElectronApi } from './electron-api.ts';
import { offerRecovery } from './failed-start.ts';
import { lockDown } from './lock-down.ts';
import { relaunch } from './relaunch.ts';
import { chooseBackup, restoreWithDialogs } from './restore.ts';
import { keychainLaunch, selfTestLaunch } from './self-test.ts';
import { openStation, type OpenStation } from './station.ts';

const lockedMeanwhile = {
  type: 'warning',
  message: 'Nothing was restored, because the console has locked itself.',
  detail: 'Enter the PIN, and choose Restore from a backup again.',
} as const;

/** Keeps a door running, or tells the operator why not and what they can do. */
async function keepStation(electron: ElectronApi, options: HostOptions): Promise<Host | undefined> {
  const { app } = electron;
  const { dataDir } = options;
  const pages = lockDown(electron);
  const countCrash = crashCounter();
  let station: OpenStation | undefined;
  let crashed = false;

  async function giveUp(cause: string): Promise<void> {
    station?.windows.close();
    // In a new process, since a keychain that has refused once is not asked again in this one.
    if (await offerRecovery(electron, cause, dataDir, pages.webPreferences)) relaunch(electron, options);
    else app.exit(1);
  }

  async function restore(): Promise<void> {
    // A window in kiosk mode would cover the dialogs.
    station?.windows.leaveKiosk();
    const file = await chooseBackup(electron);
    // The file dialog stays open when the console locks itself, and a visitor's backup would bring their own PIN.
    const hasLocked = station?.host.station.lock.state().locked;
    if (file === undefined || hasLocked) {
      station?.windows.resumeKiosk();
      if (file !== undefined) await electron.dialog.showMessageBox(lockedMeanwhile);
      return;
    }
    station?.windows.close();
    await station?.close();
    await restoreWithDialogs(electron, { file, dataDir, webPreferences: pages.webPreferences });
    relaunch(electron, options);
  }

  async function recover(error: unknown): Promise<void> {
    recordCrash(dataDir, error);
    if (crashed) return;
    crashed = true;
    await station?.close();
    const env = countCrash();
    if (env) relaunch(electron, options, { env });
    else await giveUp(`It keeps stopping with a fault of its own. The record is in ${crashLog(dataDir)}.`);
  }

  // Electron would show a stack trace, and halt the door until somebody closed it.
  process.on('uncaughtException', (error) => void recover(error));
  app.on('before-quit', (event) => {
    // Electron would not wait for the log and the radio to close.
    event.preventDefault();
    void Promise.resolve(station?.close()).then(() => app.exit(0));
  });

  try {
    station = await openStation(electron, options, pages, () => void restore());
  } catch (error) {
    await giveUp(describeFailure(error).message);
  }
  return station?.host;
}

export async function runDesktop(electron: ElectronApi, readOptions: () => HostOptions): Promise<Host | undefined> {
  const { app, dialog } = electron;
  const [reportFile, keychainFolder] = [argumentValue('self-test'), argumentValue('self-test-keychain')];
  // With --no-sandbox, the zygote has started without one. Turning it on now would leave every window white.
  if (isSandboxed(electron)) app.enableSandbox();
  // By default, closing the last window quits, also when it is one that only asked a question.
  app.on('window-all-closed', () => undefined);
  try {
    if (reportFile !== undefined) await selfTestLaunch(electron, reportFile);
    else if (keychainFolder !== undefined) await keychainLaunch(electron, keychainFolder);
    else {
      const options = readOptions();
      if (needsX11Switch()) relaunch(electron, options, { words: [x11Switch] });
      else if (!options.demo && !app.requestSingleInstanceLock()) app.exit(0);
      else return await app.whenReady().then(() => keepStation(electron, options));
    }
  } catch (error) {
    const { message } = describeFailure(error);
    // Nobody may be there to close a dialog of the self-test's.
    if (reportFile ?? keychainFolder) console.error(message);
    else dialog.showErrorBox('Lintel cannot start', message);
    app.exit(1);
  }
  return undefined;
}
