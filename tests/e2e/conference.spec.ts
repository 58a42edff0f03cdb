import { readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { expect, expectAccessible, resultOn, savedFile, test } from './support/fixtures.ts';
import { fromMonday, operatorAt } from './support/operator.ts';

const orders = `Order,First Name,Last Name,Email,Ticket Type,Status
1,Amara,Okafor,amara@example.org,Speaker,Paid
2,Sam,Smith,sam.a@example.org,Standard,Paid
3,Sam,Smith,sam.b@example.org,Student,Paid
4,Seán,O'Brien,sean@example.org,Standard,Paid
5,Rita,Gone,rita@example.org,Standard,Refunded
`;

test('a two-day conference, from the ticket shop’s list to the attendance export', async ({ page, launch }) => {
  const station = await launch({ firstRun: true, time: fromMonday(0, 9) });
  const { press, reach, choose, scan, setPin, clicks } = await operatorAt(page, station);
  const dialog = page.getByRole('dialog');
  const inside = (count: number) => expect(page.getByTestId('head-count')).toHaveText(new RegExp(`Inside ${count}$`));
  const paper: Record<string, string> = {};
  async function find(typed: string, mark: string) {
    await press('Find');
    await page.keyboard.type(typed, { delay: 60 });
    return dialog.getByRole('listitem').filter({ hasText: mark });
  }
  async function checkInByName(typed: string, mark: string) {
    await (await find(typed, mark)).getByRole('button', { name: 'Check in' }).click();
    await expect(resultOn(page)).toContainText('Accepted');
    await page.keyboard.press('Escape');
    await expect(resultOn(page)).toHaveCount(0);
  }

  await test.step('import, issue and print', async () => {
    await press('An event with a list');
    await choose('Make passes from a list', 'orders.csv', orders);
    await expect(dialog.getByRole('table', { name: 'Rows left out' })).toContainText('Rita Gone');
    await press('Issue passes');
    expect(readFileSync(await savedFile(page, () => press('Print 4 passes')), 'latin1')).toMatch(/^%PDF/);
    await press('Close');
    await expect(page.getByLabel('Each person may come')).toHaveValue('day');
    await expectAccessible(page);
    await press('Use these rules');
    await setPin();
    await expect(page.getByText('No issuer is trusted yet')).toHaveCount(0);
    // What the visitors hold in their hands.
    for (const { id, name } of (await station.call('passes.list')).passes) {
      paper[name] = (await station.call('passes.get', { id })).codes[0].text;
    }
  });

  await test.step('scans', async () => {
    await scan(paper['Amara Okafor'], /Accepted.*Amara Okafor.*No photo to compare.*Ticket typeSpeaker/);
    expect(await clicks()).toBeLessThanOrEqual(8);
    await inside(1);
  });

  await test.step('by name, the wrong namesake undone', async () => {
    await checkInByName('Smith, Sam', 'sam.a@');
    await inside(2);
    await (await find('sam smith', 'sam.a@')).getByRole('button', { name: 'Undo' }).click();
    await expect(dialog.getByRole('button', { name: 'Check in' })).toHaveCount(2);
    await press('Close');
    await inside(1);
    await checkInByName('sam.b@', 'Student');
    await checkInByName('O’Brien', 'Seán');
    await inside(3);
    await scan(paper["Seán O'Brien"], /Rejected.*again/i);
  });

  await test.step('out for lunch, and back', async () => {
    await press(/^Exit$/);
    await expect(page.getByRole('button', { name: 'Exit', exact: true })).toHaveAttribute('aria-pressed', 'true');
    await scan(paper['Amara Okafor'], /Checked out.*Amara Okafor/);
    await inside(2);
    await press(/^Entry$/);
    await expect(page.getByRole('button', { name: 'Entry', exact: true })).toHaveAttribute('aria-pressed', 'true');
    await scan(paper['Amara Okafor'], /Accepted/);
    await inside(3);
  });

  await test.step('the party after midnight is still day one', async () => {
    await press('Lock');
    await station.setTime(fromMonday(1, 1));
    await scan(paper['Amara Okafor'], /Rejected.*again/i);
  });

  await test.step('day two', async () => {
    await station.setTime(fromMonday(1, 9));
    await scan(paper["Seán O'Brien"], /Accepted/);
    await inside(1);
  });

  await test.step('the export', async () => {
    await press('Console');
    for (const key of [...'4821', 'Unlock']) await press(new RegExp(`^${key}$`));
    await page.getByRole('link', { name: 'People', exact: true }).click();
    await reach('People');
    const rows = parse(readFileSync(await savedFile(page, () => press('Export CSV'))), { bom: true, columns: true });
    const attendance = rows.map(({ email, state, entries, days }) => [
      email,
      state,
      entries,
      days.match(/\S+/g)?.length ?? 0,
    ]);
    expect(attendance.toSorted()).toEqual([
      ['amara@example.org', 'expected', '2', 1],
      ['sam.a@example.org', 'expected', '0', 0],
      ['sam.b@example.org', 'expected', '1', 1],
      ['sean@example.org', 'inside', '2', 2],
    ]);
  });
});
