import { readFileSync } from 'node:fs';
import { unzipSync } from 'fflate';
import { workbook } from '../support/workbook.ts';
import { expect, expectAccessible, savedFile, test } from './support/fixtures.ts';

const upload = (name: string, buffer: Buffer) => ({ name, mimeType: 'application/octet-stream', buffer });
const orders = [
  ['First name', 'Cyfenw', 'Email', 'Ticket type', 'Table', 'Status'],
  ['Mira', 'Holt', 'mira@example.org', 'VIP', '4', 'Paid'],
  ['Jon', 'Vega', 'jon@example.org', 'Day', '7', 'Refunded'],
  ['Ines', 'Park', 'ines@example.org', 'Day', '7', 'Cancelled'],
];

test('columns are chosen, a row is taken after all, and a second import issues only to the new', async ({
  page,
  station,
}) => {
  const press = (name: string) => page.getByRole('button', { name, exact: true }).click();
  const toIssue = page.getByRole('table', { name: 'Passes to issue' });
  async function open(rows: string[][]) {
    await press('From a spreadsheet');
    const file = workbook({ Summary: [['Sold', '3']], Orders: rows });
    await page.getByLabel('Choose a spreadsheet').setInputFiles(upload('orders.xlsx', file));
    await expect(page.getByText(/is half a name/)).toBeVisible();
    await page.getByLabel('Last name').selectOption('B');
  }

  await page.goto(station.url('passes'));
  await open(orders);
  await page.getByRole('checkbox', { name: 'Table' }).check();
  await press('Take line 3');
  await expect(toIssue).toContainText(/Mira Holt.*VIP4.*Jon Vega/);
  await expect(page.getByRole('table', { name: 'Rows left out' })).toContainText('4Ines Park"Status" says "Cancelled"');
  await expectAccessible(page);
  await press('Issue passes');
  await press('Show at the door');
  await expect(page.getByText(/and shown at the door/)).toBeVisible();
  expect((await station.call('policy.get')).policy.show).toEqual(['name', 'face', 'ticketType', 'table']);
  const zip = await savedFile(page, () => page.getByRole('dialog').getByRole('button', { name: /ZIP/ }).click());
  expect(Object.keys(unzipSync(readFileSync(zip)))).toHaveLength(3);
  await press('Close');

  await open([...orders, ['Tao', 'Lund', 'tao@example.org', 'Day', '2', 'Paid']]);
  await expect(page.getByRole('checkbox', { name: 'Only to those who are new' })).toBeChecked();
  await expect(toIssue).toHaveText(/type5Tao Lund[^ ]*$/);
  await press('Issue passes');
  await expect(page.getByText('Issued 1 pass')).toBeVisible();
  expect((await station.call('passes.list', {})).total).toBe(3);
});

test('a guest list takes a row after all', async ({ page, station }) => {
  const csv = orders.map((cells) => cells.join(';').replace('Cyfenw', 'Surname')).join('\n');
  await page.goto(station.url('policy'));
  await page.getByLabel('Import a guest list').setInputFiles(upload('orders.csv', Buffer.from(csv)));
  await page.getByRole('button', { name: 'Take line 4' }).click();
  await expect(page.getByRole('table', { name: 'The first entries' })).toContainText(/Mira Holt.*VIP.*Ines Park/);
  await page.getByRole('button', { name: 'Import 2 entries' }).click();
  await expect
    .poll(() => station.call('policy.findOnList', { list: 'guestList', value: 'Ines Park' }))
    .toEqual({ listed: true });
});
