import { existsSync } from 'node:fs';
import type { LaunchOptions } from '@playwright/test';

const installedBrowsers = [
  '/usr/bin/chromium',
  '/usr/bin/google-chrome',
  '/opt/google/chrome/chrome',
  '/usr/bin/chromium-browser',
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  '/Applications/Chromium.app/Contents/MacOS/Chromium',
  'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
  'C:\\Program Files (x86)\\Microsoft\\Edge\\Application\\msedge.exe',
];

/** Undefined leaves it to Playwright, which then needs `playwright install chromium`. */
export const installedBrowser = () => process.env.LINTEL_BROWSER ?? installedBrowsers.find((path) => existsSync(path));

export const browserOptions = (...args: string[]): LaunchOptions => ({
  executablePath: installedBrowser(),
  // Chromium refuses to start its sandbox as root.
  chromiumSandbox: process.getuid?.() !== 0,
  args: [
    '--disable-background-networking',
    '--no-proxy-server',
    '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost',
    // Software GL takes a core of its own and draws no faster.
    '--disable-gpu',
    ...args,
  ],
});
