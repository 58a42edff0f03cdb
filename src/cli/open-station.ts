import { spawn, type ChildProcess } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { HostOptions } from '../server/host.ts';
import { startAllDayHost } from './all-day-host.ts';
import { print, untilInterrupted } from './common.ts';
import { findChromium, findElectron, hasDisplay } from './windows.ts';

const ended = (child: ChildProcess) =>
  new Promise<number>((resolve) => child.once('error', () => resolve(1)).once('exit', (code) => resolve(code ?? 1)));

async function runElectron([binary, ...app]: [string, ...string[]], options: HostOptions): Promise<void> {
  // In the environment, since other users can read a command line, and a hub's address holds a password.
  const env = { ...process.env, LINTEL_OPTIONS: JSON.stringify(options) };
  const child = spawn(binary, [...app, options.demo ? '--demo' : `--data=${options.dataDir}`], {
    env,
    stdio: 'inherit',
  });
  void untilInterrupted().then(() => child.kill());
  process.exitCode = await ended(child);
}

/** True once the operator has closed the window or interrupted; false if it could not be opened. */
async function showInChromium(browser: string, url: string, interrupted: Promise<void>): Promise<boolean> {
  const profile = mkdtempSync(join(tmpdir(), 'lintel-window-'));
  // The address holds the console's secret, so it goes by a private file and not on the command line.
  const page = join(profile, 'start.html');
  writeFileSync(page, `<!doctype html><title>Lintel</title><meta http-equiv="refresh" content="0;url=${url}">`);
  const child = spawn(
    browser,
    [
      `--app=${pathToFileURL(page).href}`,
      `--user-data-dir=${profile}`,
      ...['--no-first-run', '--no-default-browser-check', '--start-maximized', '--password-store=basic'],
      ...[
        '--disable-background-networking',
        '--disable-component-update',
        '--disable-sync',
        '--disable-features=Translate',
      ],
      // The window has no business anywhere but on loopback.
      '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
      '--autoplay-policy=no-user-gesture-required',
      // Chromium refuses to run as root with its sandbox.
      ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
    ],
    { stdio: 'ignore' },
  );
  const exit = ended(child);
  const code = await Promise.race([exit, interrupted.then(() => 0)]);
  child.kill();
  await exit;
  rmSync(profile, { recursive: true, force: true, maxRetries: 10 });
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
