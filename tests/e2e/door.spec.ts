import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { toBuffer } from 'qrcode';
import { checkInOnline } from '../support/online.ts';
import { expect, readQrCode, resultOn, savedFile, test } from './support/fixtures.ts';
import { codes, trustArgs, walletHolding } from './support/venue.ts';

test.use({ setup: { args: trustArgs } });

test('a wallet answers the code on screen, a rejection says why, and the log has both', async ({ page, station }) => {
  await page.addInitScript(() => {
    const { start } = OscillatorNode.prototype;
    window.notes = [];
    OscillatorNode.prototype.start = function (when) {
      window.notes.push(this.type);
      start.call(this, when);
    };
    // Whether there is a sound card, and how soon it answers, is not the subject here.
    AudioContext.prototype.resume = async () => {};
  });
  await page.goto(station.consoleUrl);
  const invitation = page.getByRole('img', { name: 'Online QR code' });
  const uri = await readQrCode(invitation);
  expect(uri).toMatch(/^openid4vp:\/\/authorize\?/);

  await test.step('present', async () => {
    await checkInOnline(uri, await walletHolding('sd-jwt'));
    await expect(resultOn(page)).toContainText(/Accepted.*Amara Okafor.*Not a copy/);
    await page.keyboard.press('Escape');
    expect(await readQrCode(invitation)).not.toBe(uri);
  });

  await test.step('a rejection, and an override that needs a reason', async () => {
    await station.scan(await codes.expired('Late Comer'));
    await expect(page.locator('[aria-live=assertive]')).toContainText(/Rejected.*This ticket or ID expired/);
    await page.getByRole('button', { name: 'Override' }).click();
    await expect(page.getByRole('button', { name: 'Let in' })).toBeDisabled();
    await page.getByLabel('Reason').fill('Renewal seen on paper');
    await page.getByRole('button', { name: 'Let in' }).click();
    await expect(resultOn(page)).toContainText(/Accepted.*Late Comer/);
    expect(await page.evaluate(() => window.notes)).toEqual(['sine', 'sine', 'sawtooth', 'sine', 'sine']);
  });

  await test.step('download the log', async () => {
    await page.goto(station.url('log'));
    await page.getByRole('button', { name: 'Export' }).click();
    const file = await savedFile(page, () => page.getByRole('button', { name: 'Download' }).click());
    const csv = readFileSync(file, 'utf8');
    expect(csv).toMatch(/online.*accept|accept.*online/i);
    expect(csv).toMatch(/reject.*expired/i);
    expect(csv).toContain('Renewal seen on paper');
    expect(csv).not.toMatch(/Amara|Late Comer/);
  });
});

test('the attendant decides a Check, and the queue’s display shows nobody’s data', async ({ page, station }) => {
  const visitors = await page.context().newPage();
  await visitors.goto(`${station.consoleUrl}&view=visitor`);
  await expect(visitors.getByRole('img', { name: 'Online QR code' })).toBeVisible();
  await expect(visitors.getByRole('button', { name: /Console|Check a file/ })).toHaveCount(0);
  await page.goto(station.url('door'));

  await station.scan(await codes.toCheck('First Guest'));
  await station.scan(await codes.toCheck('Second Guest'));
  await expect(resultOn(page)).toContainText(/Check.*First Guest.*revoked.*More waiting: 1/);
  await expect(resultOn(visitors)).toHaveText(/^\s*Check\s*Please wait for the attendant\.$/);
  expect(await visitors.content()).not.toMatch(/Guest|data:image/);

  await page.keyboard.press('ArrowRight');
  await expect(resultOn(page)).toContainText(/Accepted.*First Guest/);
  await page.getByRole('button', { name: 'Reject' }).click();
  await expect(resultOn(page)).toContainText(/Rejected.*Second Guest/);
  await expect(resultOn(visitors)).toHaveText(/^\s*Rejected\s*Please speak to the staff\.$/);

  await test.step('unattended, a Check is a rejection that nobody at the screen can undo', async () => {
    await station.call('station.changePreferences', { attended: false });
    await station.scan(await codes.toCheck('Third Guest'));
    await expect(resultOn(page)).toContainText(/Rejected.*Third Guest.*staff/);
    await expect(page.getByRole('button')).toHaveCount(0);
  });
});

test('markup stays text, files are checked, and a failing station says so', async ({ page, station }) => {
  const markup = '<img src=x onerror="document.title=1"><b>Eve</b>';
  await station.call('station.changePreferences', { venueName: markup });
  await page.goto(station.url('door'));
  await expect(page.getByText(markup)).toBeVisible();
  const choose = (name: string, buffer: Buffer) =>
    page.locator('input[type=file]').setInputFiles({ name, mimeType: 'application/octet-stream', buffer });

  await test.step('a chosen picture, with markup in a claim', async () => {
    await choose('pass.png', await toBuffer(await codes.valid(markup)));
    await expect(resultOn(page)).toContainText(`Accepted${markup}`);
    await expect(page.locator('img, b')).toHaveCount(0);
  });

  await test.step('a dropped file', async () => {
    const dataTransfer = await page.evaluateHandle(
      (text) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([text], 'code.txt'));
        return transfer;
      },
      `${await codes.valid('Dropped File')}\r\n`,
    );
    await page.getByRole('main').dispatchEvent('drop', { dataTransfer });
    await expect(resultOn(page)).toContainText(/Accepted.*Dropped File/);
  });

  await test.step('with a log that cannot be written, nobody is accepted', async () => {
    const database = new Database(join(station.dataDir, 'lintel.db'));
    database.exec("CREATE TRIGGER broken BEFORE INSERT ON audit BEGIN SELECT RAISE(ABORT, 'broken'); END").close();
    await station.scan(await codes.valid('Not Logged'));
    await expect(resultOn(page)).toContainText(/Rejected.*the log cannot be written/);
    await page.keyboard.press('Escape');
    await expect(page.getByRole('alert')).toContainText('The log cannot be written');
  });

  await station.stop();
  await expect(page.getByRole('heading', { name: 'This door is not checking' })).toBeVisible();
  await expect(page.getByRole('img', { name: 'Online QR code' })).toHaveCount(0);
});
