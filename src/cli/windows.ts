// Finds a program that can show the station. Nothing here downloads one.
import { existsSync, readFileSync } from 'node:fs';
import { findPackageJSON } from 'node:module';
import { delimiter, dirname, join } from 'node:path';

export const hasDisplay = () =>
  process.platform !== 'linux' || Boolean(process.env.DISPLAY ?? process.env.WAYLAND_DISPLAY);

/** The command that starts the desktop app. The `electron` package is never imported: that would start its download. */
export function findElectron(): [string, ...string[]] | undefined {
  if (process.env.LINTEL_DESKTOP) return [process.env.LINTEL_DESKTOP];
  try {
    const home = dirname(findPackageJSON('electron', import.meta.url) ?? '');
    const binary = join(home, 'dist', readFileSync(join(home, 'path.txt'), 'utf8').trim());
    return existsSync(binary) ? [binary, dirname(findPackageJSON(import.meta.url) ?? '')] : undefined;
  } catch {
    return undefined;
  }
}

export function findChromium(): string | undefined {
  const { LINTEL_BROWSER, PATH = '', PROGRAMFILES, LOCALAPPDATA, 'PROGRAMFILES(X86)': programFiles32 } = process.env;
  if (LINTEL_BROWSER) return LINTEL_BROWSER;
  const onPath = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'microsoft-edge'].flatMap(
    (name) => PATH.split(delimiter).map((folder) => join(folder, name)),
  );
  const onMac = ['Google Chrome', 'Chromium', 'Microsoft Edge'].map(
    (name) => `/Applications/${name}.app/Contents/MacOS/${name}`,
  );
  const onWindows = [PROGRAMFILES, programFiles32, LOCALAPPDATA].flatMap((folder) =>
    ['Google/Chrome/Application/chrome.exe', 'Microsoft/Edge/Application/msedge.exe'].map((path) =>
      join(folder ?? '/', path),
    ),
  );
  return [...onPath, ...onMac, ...onWindows].find((path) => existsSync(path));
}
