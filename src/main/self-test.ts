// `--self-test=FILE`: the self-test, with what only Electron has.
import { execFile } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { isProblem, messageOf } from '../base/problem.ts';
import { cameraCheck, fakeCameraSwitches } from '../self-test/camera.ts';
import { insist, type Check } from '../self-test/check.ts';
import { childArguments, isSandboxed } from './command-line.ts';
import { desktopServices } from './desktop-services.ts';
import type { ElectronApi } from './electron-api.ts';
import { hasKeychain, systemKeychain } from './keychain.ts';
import { lockDown } from './lock-down.ts';

const secret = 'Lintel self-test';
const longestLaunchMs = 50_000;

/** Keeps the operator's profile out of it. */
function keepProfileIn({ app }: ElectronApi, folder: string): void {
  mkdirSync(join(folder, 'profile'), { recursive: true });
  app.setPath('userData', join(folder, 'profile'));
}

async function sealOrOpen(electron: ElectronApi, path: string): Promise<string> {
  const keychain = systemKeychain(electron);
  if (!hasKeychain(electron)) return 'none';
  if (existsSync(path))
    return (await keychain.decrypt(readFileSync(path))) === secret ? 'opened' : 'It came back changed.';
  writeFileSync(path, await keychain.encrypt(secret));
  return 'sealed';
}

/** `--self-test-keychain=DIR`: the first such launch seals a secret, and the second opens it. */
export async function keychainLaunch(electron: ElectronApi, folder: string): Promise<void> {
  keepProfileIn(electron, folder);
  await electron.app.whenReady();
  const outcome = await sealOrOpen(electron, join(folder, 'sealed')).catch((error: unknown) =>
    isProblem(error) && error.code === 'unsupported' ? 'none' : messageOf(error),
  );
  writeFileSync(join(folder, 'outcome'), outcome);
  electron.app.quit();
}

const keychainCheck = (electron: ElectronApi): Check => ({
  id: 'keychain',
  title: 'Keychain',
  async run(door) {
    const folder = join(door.folder, 'keychain');
    for (const expected of ['sealed', 'opened']) {
      const words = childArguments(electron, `--self-test-keychain=${folder}`);
      const failure = await new Promise((done) =>
        execFile(process.execPath, words, { timeout: longestLaunchMs }, done),
      );
      insist(!failure, 'The app did not finish its launch. Is the keychain waiting for an answer?');
      const outcome = readFileSync(join(folder, 'outcome'), 'utf8');
      if (outcome === 'none' && expected === 'sealed') return { skipped: 'This system has no keyring service.' };
      insist(outcome === expected, `A secret was not ${expected}. ${outcome}`);
    }
    return 'A secret that one launch seals, the next one opens.';
  },
});

const sandboxCheck = (electron: ElectronApi): Check => ({
  id: 'sandbox',
  title: 'Sandbox',
  run: () =>
    Promise.resolve(isSandboxed(electron) ? 'It is switched on.' : { skipped: 'The app was started without it.' }),
});

export async function selfTestLaunch(electron: ElectronApi, reportFile: string): Promise<void> {
  const { app } = electron;
  insist(reportFile !== '', 'Name the report: --self-test=FILE.');
  // The report already names the check that was running.
  process.on('uncaughtException', () => app.exit(1));
  const folder = mkdtempSync(join(tmpdir(), 'lintel-self-test-'));
  let ok: boolean;
  try {
    // Both take effect only before Electron is ready, and so before the first await.
    keepProfileIn(electron, folder);
    for (const [name, value] of fakeCameraSwitches(folder)) app.commandLine.appendSwitch(name, value);
    await app.whenReady();
    const pages = lockDown(electron);
    const inWindow = (url: string) => {
      pages.allow(url);
      const { webPreferences } = pages;
      const window = new electron.BrowserWindow({ title: 'Lintel self-test', focusable: false, webPreferences });
      return { shown: window.loadURL(url), close: () => window.destroy() };
    };
    const { runSelfTest } = await import('../self-test/self-test.ts');
    ({ ok } = await runSelfTest({
      folder,
      reportFile: resolve(reportFile),
      desktop: { ...desktopServices(electron), leaveKiosk: () => undefined, restore: () => undefined },
      hostChecks: [sandboxCheck(electron), cameraCheck(inWindow), keychainCheck(electron)],
    }));
  } finally {
    try {
      rmSync(folder, { recursive: true, force: true });
    } catch {
      // Windows holds the profile open until the app has ended.
    }
  }
  app.exit(ok ? 0 : 1);
}
