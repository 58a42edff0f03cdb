import { spawn } from 'node:child_process';
import type { HostOptions } from '../server/host.ts';
import { startAllDayHost } from '../server/all-day-host.ts';
import { ended, launchChromium } from './chromium.ts';
import { print, untilInterrupted } from './common.ts';
import { findChromium, findElectron, hasDisplay } from './windows.ts';

async function runElectron([binary, ...app]: [string, ...string[]], options: HostOptions): Promise<void> {
  // In the environment, since other users can read a command line, and a hub's address holds a password.
  const env = { ...process.env, LINTEL_OPTIONS: JSON.stringify(options) };
  // On Wayland a window can be neither placed nor focused.
  const x11 = process.platform === 'linux' && process.env.DISPLAY ? ['--ozone-platform=x11'] : [];
  const child = spawn(binary, [...app, options.demo ? '--demo' : `--data=${options.dataDir}`, ...x11], {
    env,
    stdio: 'inherit',
  });
  void untilInterrupted().then(() => child.kill());
  process.exitCode = await ended(child);
}

/** True once the operator has closed the window or interrupted; false if it could not be opened. */
async function showInChromium(browser: string, url: string, interrupted: Promise<void>): Promise<boolean> {
  const { exit, close } = launchChromium(browser, url);
  const code = await Promise.race([exit, interrupted.then(() => 0)]);
  await close();
  return code === 0;
}

/** In Electron if its binary is here, else in a Chromium app window, else with no window. */
export async function openStation(options: HostOptions): Promise<void> {
  const electron = hasDisplay() ? findElectron() : undefined;
  if (electron) return runElectron(electron, options);

  const interrupted = untilInterrupted();
  const host = await startAllDayHost(options);
  try {
    const running = options.demo ? 'The Lintel demo is running' : 'Lintel is running';
    const browser = hasDisplay() ? findChromium() : undefined;
    if (browser) {
      print(`${running} in a Chromium window, since Electron is not installed. Its address:`, host.consoleUrl);
      if (await showInChromium(browser, host.consoleUrl, interrupted)) return;
    }
    const cause = browser
      ? 'the window has failed'
      : hasDisplay()
        ? 'no Electron or Chromium is installed'
        : 'there is no display';
    print(`${running} with no window, since ${cause}. Open this in a browser, and stop with Ctrl+C:`, host.consoleUrl);
    await interrupted;
  } finally {
    await host.close();
  }
}
