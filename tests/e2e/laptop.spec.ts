import { readFileSync } from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import { answerScript, passphrasePage } from '../../src/main/passphrase-window.ts';
import { browserOptions } from './support/browser.ts';
import { cameraArgs, filmOf } from './support/camera.ts';
import { expect, test } from './support/fixtures.ts';
import { expectAccessible, readQrCode, savedFile, typeAsScanner } from './support/page.ts';
import { scratchFile } from './support/venue.ts';

test.use({ launchOptions: browserOptions(...cameraArgs(scratchFile('laptop.y4m', filmOf('A TRIAL')))) });

test('"Test this laptop" runs the self-test, tries each device, and saves a report', async ({ page, launch }) => {
  const station = await launch({ demo: true });
  await page.goto(station.url('readiness'));
  await page.getByRole('button', { name: 'Test this laptop' }).click();

  const testCode = page.getByRole('img', { name: 'Test code' });
  await testCode.waitFor({ timeout: 150_000 });
  await typeAsScanner(page, await readQrCode(testCode));
  await expect(page.getByRole('img', { name: 'Online QR code' })).toBeVisible();
  await expectAccessible(page);
  expect(station.events.filter(({ event }) => event === 'check-in')).toEqual([]);
  await station.call('demo.send', { visitor: 'valid', channel: 'online' });

  await expect(page.getByText('Everything that was tried works.')).toBeVisible();
  const text = readFileSync(
    await savedFile(page, () => page.getByRole('button', { name: 'Save the report' }).click()),
    'utf8',
  );
  const passed = JSON.parse(text).checks.flatMap(({ id, result }) => (result === 'passed' ? [id] : []));
  const software = ['qr', 'online', 'bluetooth', 'pdf-in', 'pdf-out', 'algorithms', 'memory-limit'];
  expect(passed).toEqual(expect.arrayContaining([...software, 'camera', 'scanner', 'adapter', 'phone']));
  for (const personal of ['Amara', homedir(), tmpdir(), '127.0.0.1']) expect(text).not.toContain(personal);
});

test('a lost PIN is replaced from the lock screen', async ({ page, station }) => {
  const { recoveryCode } = await station.call('lock.setPin', { pin: '4821' });
  await station.call('lock.lock');
  await page.goto(station.url('settings'));
  await page.getByRole('button', { name: 'Lost the PIN?' }).click();
  await page.getByLabel('Recovery code').fill(recoveryCode);
  for (const label of ['New PIN', 'Repeat the PIN']) await page.getByLabel(label).fill('9753');
  await expectAccessible(page);
  await page.getByRole('button', { name: 'Set PIN' }).click();
  await expect(page.getByRole('status', { name: 'Recovery code' })).toHaveText(/^\w{4}(-\w{4}){3}$/);
  await page.getByRole('button', { name: 'I have written it down' }).click();
  await page.getByLabel('PIN').fill('9753');
  await page.getByRole('button', { name: 'Unlock' }).click();
  await expect(page.getByRole('heading', { name: 'Settings' })).toBeVisible();
});

test("the desktop app's passphrase page gives back what is typed, and shows a file name as text", async ({ page }) => {
  const html = passphrasePage({ fileName: '<i>door</i>.lintel-backup', needsPin: true, problem: 'That PIN is wrong.' });
  await page.goto(`data:text/html;charset=utf-8,${encodeURIComponent(html)}`);
  await expect(page.getByText('<i>door</i>.lintel-backup')).toBeVisible();
  const answer = page.evaluate(answerScript);
  await page.getByLabel('passphrase').fill('a long passphrase');
  await page.getByLabel('PIN').fill('4821');
  await page.keyboard.press('Enter');
  expect(await answer).toEqual({ passphrase: 'a long passphrase', pin: '4821' });
});
