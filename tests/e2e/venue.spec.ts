import { readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { lintel } from '../support/cli.ts';
import { postgresBin, startPostgres } from '../support/postgres.ts';
import { expect, expectAccessible, savedFile, test } from './support/fixtures.ts';

test('the log is filtered, read, checked and exported', async ({ page, station }) => {
  for (const text of ['<b>no pass</b>', 'https://example.org/']) await station.scan(text);
  await page.goto(station.url('log'));
  const rows = page.getByRole('table', { name: 'Log entries' }).locator('tbody tr');
  const dialog = page.getByRole('dialog');
  await page.getByLabel('Decision').selectOption('Rejected');
  await expect(rows.filter({ hasText: 'Operator' })).toHaveCount(0);
  await station.scan('one more');
  await expect(rows).toHaveCount(3);
  await page.getByLabel('Came by').selectOption('Bluetooth');
  await expect(rows.filter({ hasText: 'QR code' })).toHaveCount(0);
  await page.getByLabel('Came by').selectOption('QR code');
  await expect(rows.filter({ hasText: 'QR code' })).toHaveCount(3);

  await rows.first().getByRole('button').click();
  await expect(dialog).toContainText('Undecodable');
  await expectAccessible(page);
  await page.keyboard.press('Escape');
  await page.getByRole('button', { name: 'Check for tampering' }).click();
  await expect(page.getByText('Nothing in the log was altered')).toBeVisible();

  await page.getByRole('button', { name: 'Export' }).click();
  const download = () => savedFile(page, () => dialog.getByRole('button', { name: 'Download' }).click());
  expect(parse(readFileSync(await download()), { bom: true, columns: true }).map(({ decision }) => decision)).toEqual([
    'reject',
    'reject',
    'reject',
  ]);
  await dialog.getByLabel('Signed export').check();
  const signed = await download();
  await expect(dialog).toContainText('The export is complete');
  await expectAccessible(page);
  const fingerprint = await dialog.locator('code').first().innerText();
  expect(await lintel(['audit', 'verify', signed, '--fingerprint', fingerprint])).toMatchObject({ code: 0 });
});

test('a door joins a hub, sees the other door, and says when it is offline', async ({ page, station, launch }) => {
  test.skip(!postgresBin && !process.env.CI, 'PostgreSQL is not installed.');
  const postgres = await startPostgres();
  try {
    const venue = await postgres.createVenue();
    const other = await launch({ args: ['--hub', venue.url()] });
    await other.call('station.changePreferences', { doorName: '<i>Stage</i> door' });
    await page.goto(station.url('doors'));
    await page.getByLabel('Address of the hub').fill(venue.url().replace(':pass%2Fword', ''));
    for (const [password, outcome] of [
      ['wrong', 'refused the user name or password'],
      ['pass/word', '<i>Stage</i> door'],
    ]) {
      await page.getByLabel('Password').fill(password);
      await page.getByRole('button', { name: 'Join' }).click();
      await expect(page.getByRole('main')).toContainText(outcome);
    }
    await page.getByRole('button', { name: 'Check for tampering' }).click();
    await expect(page.getByText('No door’s log was altered')).toBeVisible();
    await expectAccessible(page);
    await page.getByRole('button', { name: 'Export all doors' }).click();
    const file = await savedFile(page, () => page.getByRole('button', { name: 'Download' }).click());
    expect(readFileSync(file, 'utf8')).toContain('<i>Stage</i> door');
    await postgres.kill();
    await expect(page.getByText('This door is offline')).toBeVisible();
  } finally {
    await postgres.close();
  }
});
