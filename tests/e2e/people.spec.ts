import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { lintel } from '../support/cli.ts';
import { expect, expectAccessible, resultOn, test } from './support/fixtures.ts';

const guests = `Name,Email,Ticket Type
Sam Smith,sam@example.org,Speaker
Sam Smith,s.smith@example.com,Student
Siobhán O'Brien,sio@example.org,Student`;

test('the attendant finds, checks in and undoes, behind the PIN and off the visitors’ display', async ({
  page,
  station,
}) => {
  const file = join(station.dataDir, '..', 'guests.csv');
  writeFileSync(file, guests);
  await lintel(['policy', 'list', 'import', 'guest', file, '--claim', 'name', '--yes', '--data', station.dataDir]);
  await station.call('lock.setPin', { pin: '2468' });
  await station.call('lock.lock');
  const button = (name: string) => page.getByRole('button', { name, exact: true });
  const count = page.getByTestId('head-count');

  await page.goto(`${station.consoleUrl}&view=visitor`);
  await expect(page.getByRole('heading', { level: 1 })).toBeVisible();
  await expect(button('Find a person').or(count)).toHaveCount(0);

  await page.goto(station.url('door'));
  await button('Find a person').click();
  await page.getByLabel('PIN', { exact: true }).fill('2468');
  await button('Unlock').click();
  await page.getByLabel('Name, number or e-mail').fill('Smith, Sam');
  const student = page.getByRole('listitem').filter({ hasText: 's.smith@example.com' });
  await expect(page.getByRole('dialog').getByRole('listitem')).toHaveCount(2);
  await expectAccessible(page);
  await student.getByRole('button', { name: 'Check in' }).click();
  await expect(resultOn(page)).toContainText('Accepted');
  await button('Undo').click();
  await expect(resultOn(page)).toBeHidden();
  await expect(count).toHaveText('Inside 0');

  await button('Exit').click();
  await expect(page.getByText('Exit: scan as you leave')).toBeVisible();

  await page.goto(station.url('people'));
  const row = page.getByRole('row').filter({ hasText: 'sio@example.org' });
  await row.getByRole('button', { name: 'Check in' }).click();
  await expect(row).toContainText('Inside');
  await expectAccessible(page);
});
