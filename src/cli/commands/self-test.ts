import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Command } from 'commander';
import { launchChromium } from '../chromium.ts';
import { jsonOption, report } from '../common.ts';
import { findChromium } from '../windows.ts';

const marks = { passed: 'ok', skipped: 'skip', failed: 'FAIL' };

async function selfTest(flags: { out?: string; json?: boolean }): Promise<void> {
  const { runSelfTest } = await import('../../self-test/self-test.ts');
  const { cameraCheck, fakeCameraSwitches } = await import('../../self-test/camera.ts');
  const folder = mkdtempSync(join(tmpdir(), 'lintel-self-test-'));
  const camera = fakeCameraSwitches(folder).map(([name, value]) => `--${name}=${value}`);
  const inWindow = (browser: string) => (url: string) => {
    const { exit, close } = launchChromium(browser, url, ['--headless', '--use-fake-ui-for-media-stream', ...camera]);
    return { shown: exit.then((code) => Promise.reject(new Error(`The browser ended with code ${code}.`))), close };
  };
  const browser = findChromium();
  const keychain = () => Promise.resolve({ skipped: 'Only the desktop app uses one.' });
  try {
    const found = await runSelfTest({
      folder,
      reportFile: flags.out,
      hostChecks: [
        cameraCheck(browser ? inWindow(browser) : undefined),
        { id: 'keychain', title: 'Keychain', run: keychain },
      ],
    });
    report(
      flags,
      found,
      ...found.checks.map(({ result, title, detail }) => `${marks[result].padEnd(6)}${title}: ${detail}`),
    );
    if (!found.ok) process.exitCode = 1;
  } finally {
    rmSync(folder, { recursive: true, force: true, maxRetries: 10 });
  }
}

export function register(program: Command): void {
  program
    .command('self-test')
    .description('try every part on this computer, in a folder that is thrown away; exit 1 if one fails')
    .option('--out <file>', 'also write the report, which holds no personal data, to this file')
    .addOption(jsonOption())
    .action(selfTest);
}
