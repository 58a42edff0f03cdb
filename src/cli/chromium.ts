import { spawn, type ChildProcess } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';

export const ended = (child: ChildProcess) =>
  new Promise<number>((resolve) => child.once('error', () => resolve(1)).once('exit', (code) => resolve(code ?? 1)));

/** Shows the station in an app window, with a profile that is thrown away. */
export function launchChromium(browser: string, url: string, switches: string[] = []) {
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
      ...switches,
    ],
    { stdio: 'ignore' },
  );
  const exit = ended(child);
  const close = async (): Promise<void> => {
    child.kill();
    await exit;
    rmSync(profile, { recursive: true, force: true, maxRetries: 10 });
  };
  return { exit, close };
}
