import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { browserOptions } from './support/browser.ts';
import { expect, expectAccessible, readQrCode, resultOn, savedFile, test } from './support/fixtures.ts';

test.use({
  launchOptions: browserOptions('--use-fake-device-for-media-stream', '--use-fake-ui-for-media-stream'),
});

test('a pass is issued, downloaded, accepted by three channels, revoked, and rejected by all three', async ({
  page,
  station,
}) => {
  const press = (name: string, within = page) => within.getByRole('button', { name, exact: true }).last().click();
  const phone = page.getByRole('complementary', { name: 'Pretend phone' });
  let pdf: string;

  async function checkInThreeWays(...words: string[]) {
    const ways = [
      () => press('Present online').then(() => press('Share')),
      () => press('Share by Bluetooth'),
      () => page.locator('input[type=file]').setInputFiles(pdf),
    ];
    for (const present of ways) {
      await present();
      for (const word of [...words, 'Rehearsal']) await expect(resultOn(page)).toContainText(word);
      const { id } = station.events.findLast(({ event }) => event === 'check-in');
      await station.call('door.dismiss', { id });
      await expect(resultOn(page)).toBeHidden();
    }
  }

  await test.step('issue with a webcam photo, and print', async () => {
    await page.goto(station.url('passes'));
    await press('Issue a pass');
    await page.getByLabel('Full name').fill('Amara <b>Okafor');
    await page.getByLabel('Date of birth').fill('1990-05-15');
    await press('Use the camera');
    await press('Take photo');
    await expect(page.getByRole('button', { name: 'Remove' })).toBeVisible();
    await expectAccessible(page);
    await press('Issue');
    await expect(page.getByRole('img', { name: 'The age code' })).toBeVisible();
    pdf = await savedFile(page, () => press('Print'));
    await press('Send to a wallet');
    await press('Make an offer');
    expect(await readQrCode(page.getByRole('img', { name: 'Offer QR code' }))).toMatch(/^openid-credential-offer:/);
    await expectAccessible(page);
    await press('Close');
  });

  await test.step('download, and check in', async () => {
    await press('Start a rehearsal');
    await press('Add a pass');
    await phone.getByRole('button', { name: /Amara/ }).click();
    await checkInThreeWays('Accepted', 'Amara <b>Okafor');
    await expectAccessible(page);
  });

  await test.step('revoke, and be turned away', async () => {
    await page.goto(station.url('passes'));
    await press('Amara <b>Okafor');
    await press('Revoke');
    await press('Revoke', page.getByRole('dialog', { name: 'Revoke this pass?' }));
    await expect(page.getByRole('button', { name: 'Revoke' })).toHaveCount(0);
    await page.goto(station.url('door'));
    await phone.getByRole('button', { name: /Amara/ }).click();
    await checkInThreeWays('Rejected', 'revoked');
  });

  const seen = station.events.filter(({ event }) => event === 'check-in');
  expect(seen.map(({ channel, verdict }) => `${channel} ${verdict.status}`)).toEqual(
    ['valid', 'revoked'].flatMap((status) => ['online', 'bluetooth', 'qr'].map((channel) => `${channel} ${status}`)),
  );
});

test('a new pass type is issued from a spreadsheet with photos, and a bad row is named', async ({ page, station }) => {
  const press = (name: string) => page.getByRole('button', { name, exact: true }).click();
  await page.goto(station.url('passes'));
  await press('Pass types');
  await press('New pass type');
  await page.getByLabel('Name', { exact: true }).fill('Crew');
  await page.getByLabel('Short name').fill('CrewPass');
  await press('Move Full name earlier');
  await expectAccessible(page);
  await press('Save');
  await expect(page.getByText('Full name, ID, Date of birth')).toBeVisible();

  await press('Issued');
  await press('From a spreadsheet');
  const csv =
    'Full Name,date_of_birth,Photo\nAda King,1985-12-10,faces/Ada.png\nBad Date,1990-02-30,\nBo Li,1992-01-20,\n';
  await page
    .getByLabel('Choose a spreadsheet')
    .setInputFiles({ name: 'crew.csv', mimeType: 'text/csv', buffer: Buffer.from(csv) });
  await page
    .getByLabel('Choose photos')
    .setInputFiles({ name: 'ada.png', mimeType: 'image/png', buffer: await page.screenshot() });
  await page.getByRole('combobox', { name: 'Pass type' }).selectOption('Crew');
  await press('Issue passes');
  await expect(page.getByRole('table', { name: 'Rows left out' })).toContainText('3Bad DateThe date of birth');
  expect(readFileSync(await savedFile(page, () => press('Print 2 passes')), 'latin1')).toMatch(/^%PDF[^]*%%EOF/);
  expect((await station.call('passes.list', {})).passes).toMatchObject([
    { name: 'Bo Li' },
    { name: 'Ada King', type: { id: 'CrewPass' }, face: expect.any(String) },
  ]);
});

test('Erase names a folder that a restore set aside and that cannot be opened', async ({ page, station }) => {
  const folder = join(station.dataDir, 'replaced-damaged');
  mkdirSync(folder);
  writeFileSync(join(folder, 'lintel.db'), 'This is no database.');
  await station.call('passes.issue', { person: { id: 'S-1', fullName: 'Kit Moreau', dateOfBirth: '1990-05-15' } });
  await page.goto(station.url('passes'));
  for (const name of ['Kit Moreau', 'Erase', 'Erase'])
    await page.getByRole('button', { name, exact: true }).last().click();
  await expect(page.getByRole('dialog', { name: 'a copy may remain' })).toContainText(folder);
});
