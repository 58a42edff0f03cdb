import { startHost, type Host, type HostOptions } from '../server/host.ts';
import { describeFailure } from '../runtime/failure.ts';
import { openKeyProtector, type Keychain } from '../station/keychain.ts';
import type { Desktop } from '../runtime/options.ts';
import type { ElectronApi } from './electron-api.ts';
import { lockDown } from './lock-down.ts';
import { setStartAtLogin } from './start-at-login.ts';
import { openWindows } from './windows.ts';

async function systemKeychain({ safeStorage }: ElectronApi): Promise<Keychain | undefined> {
  // With no password manager, Linux falls back on a key that is the same on every computer.
  if (process.platform === 'linux' && safeStorage.getSelectedStorageBackend() === 'basic_text') return undefined;
  if (!(await safeStorage.isAsyncEncryptionAvailable())) return undefined;
  return {
    encrypt: (secret) => safeStorage.encryptStringAsync(secret),
    decrypt: async (sealed) => (await safeStorage.decryptStringAsync(sealed)).result,
  };
}

async function start(electron: ElectronApi, options: HostOptions): Promise<Host> {
  const { app, utilityProcess, powerSaveBlocker } = electron;
  // The demo's folder is thrown away, and not worth a question from the keychain.
  const keychain = options.demo ? undefined : await systemKeychain(electron);
  const desktop: Desktop = {
    keyProtector: keychain && (await openKeyProtector(options.dataDir, keychain)),
    fork: (modulePath, env) =>
      utilityProcess.fork(modulePath, [], { env, stdio: 'ignore', serviceName: 'Lintel radio' }),
    leaveKiosk: () => windows.leaveKiosk(),
    quit: () => app.quit(),
  };
  const host = await startHost({ ...options, desktop });
  const windows = openWindows(electron, host.consoleUrl, lockDown(electron, new URL(host.consoleUrl).origin));
  app.on('second-instance', () => windows.raise());
  powerSaveBlocker.start('prevent-display-sleep');

  let startAtLogin = false;
  let locked = true;
  host.station.topics.subscribe((update) => {
    if (update.topic === 'lock') {
      if (update.value.locked && !locked) windows.resumeKiosk();
      locked = update.value.locked;
    }
    if (update.topic !== 'station') return;
    const { preferences } = update.value;
    windows.follow(preferences);
    if (preferences.startAtLogin === startAtLogin || options.demo) return;
    startAtLogin = preferences.startAtLogin;
    setStartAtLogin(electron, startAtLogin, options.dataDir);
  });
  return host;
}

export async function runDesktop(electron: ElectronApi, readOptions: () => HostOptions): Promise<Host | undefined> {
  const { app, dialog } = electron;
  try {
    const options = readOptions();
    if (!options.demo && !app.requestSingleInstanceLock()) {
      app.exit(0);
      return undefined;
    }
    app.enableSandbox();
    await app.whenReady();
    const host = await start(electron, options);
    let closing: Promise<void> | undefined;
    app.on('before-quit', (event) => {
      // Electron would not wait for the log and the radio to close.
      event.preventDefault();
      closing ??= host.close().finally(() => app.exit(0));
    });
    return host;
  } catch (error) {
    dialog.showErrorBox('Lintel cannot start', describeFailure(error).message);
    app.exit(1);
    return undefined;
  }
}
