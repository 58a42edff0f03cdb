// Runs wherever Electron's binary is installed, or on the packed app that LINTEL_DESKTOP names.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { _electron, expect, test } from '@playwright/test';
import { findElectron } from '../../src/cli/windows.ts';
import { startBluetoothVisitors } from '../support/bluetooth.ts';
import { consoleClient } from '../support/console-client.ts';
import { testIssuer } from '../support/passes.ts';
import { readQrCode, resultOn } from './support/fixtures.ts';

const command = findElectron();
test.skip(!command && !process.env.LINTEL_NEEDS_ELECTRON, "Electron's binary is not installed.");

test('the desktop app checks visitors in, stays confined, and survives a crashed page', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'lintel-electron-'));
  const { pass, credential, trusted } = testIssuer();
  const visitors = await startBluetoothVisitors();
  const [executablePath, ...args] = command;
  const options = { host: '127.0.0.1', port: 0, radio: visitors.air.spec, extraTrust: [trusted()] };
  const app = await _electron.launch({
    executablePath,
    // Playwright passes --no-sandbox otherwise.
    chromiumSandbox: true,
    // A keychain would ask a question that nobody is there to answer.
    args: [
      ...args,
      `--data=${join(folder, 'data')}`,
      `--user-data-dir=${join(folder, 'profile')}`,
      '--use-mock-keychain',
    ],
    env: { ...process.env, LINTEL_OPTIONS: JSON.stringify(options) },
  });
  try {
    const page = await app.firstWindow();
    await page.waitForURL(/#secret=/);
    const home = page.url().split('&')[0];
    const call = consoleClient(home);
    await call('station.changePreferences', { guideDone: true, camera: false });
    await page.goto(`${home}&screen=door`);

    await test.step("every format verifies under Electron's BoringSSL", async () => {
      const visitor = await pass({ withFace: true });
      await call('door.scan', { bytes: Buffer.from(visitor.codes[0].text).toString('base64') });
      await expect(resultOn(page)).toContainText('Accepted');
      for (const format of ['ldp_vc', 'sd-jwt', 'jwt_vc', 'mso_mdoc']) {
        const signed = await credential(visitor, format);
        await call('door.file', {
          bytes: Buffer.from(format === 'ldp_vc' ? JSON.stringify(signed) : signed).toString('base64'),
        });
      }
      expect((await call('audit.today')).counts).toEqual({ accept: 5, review: 0, reject: 0 });
    });

    await test.step('Bluetooth works from its utility process', async () => {
      const uri = await readQrCode(page.getByRole('img', { name: 'Bluetooth QR code' }));
      expect(await visitors.share(uri, await credential(await pass(), 'ldp_vc'))).toBe('accepted');
    });

    await test.step('an export is saved', async () => {
      const path = join(folder, 'log.csv');
      writeFileSync(path, '');
      await app.evaluate(({ BrowserWindow }, path) => {
        BrowserWindow.getAllWindows()[0].webContents.session.once('will-download', (_, item) => item.setSavePath(path));
      }, path);
      const { url } = await call('audit.export', { format: 'csv' });
      await page.evaluate((href) => Object.assign(document.createElement('a'), { href, download: '' }).click(), url);
      await expect.poll(() => readFileSync(path, 'utf8')).toContain('accept,valid,bluetooth');
    });

    await test.step('the page has no Node, no new window and no other permission', async () => {
      expect(await page.evaluate(() => [typeof require, typeof process, window.open('/')])).toEqual([
        'undefined',
        'undefined',
        null,
      ]);
      expect(await page.evaluate(() => Notification.requestPermission())).toBe('denied');
    });

    await test.step('a crashed page comes back', async () => {
      const title = await app.evaluate(async ({ BrowserWindow }) => {
        const { webContents } = BrowserWindow.getAllWindows()[0];
        webContents.forcefullyCrashRenderer();
        await new Promise((resolve) => webContents.once('did-finish-load', resolve));
        return webContents.getTitle();
      });
      expect(title).toContain('Lintel');
    });
  } finally {
    await app.close();
    await visitors.close();
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  }
});
