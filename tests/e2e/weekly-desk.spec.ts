import { testIssuer } from '../support/passes.ts';
import { expect, expectAccessible, test } from './support/fixtures.ts';
import { fromMonday, operatorAt } from './support/operator.ts';

test('a desk serves each ID once a week, however often it is downloaded', async ({ page, launch }) => {
  const registry = testIssuer('City registry');
  const download = async (fullName: string, id?: string) =>
    (await registry.pass({ person: { fullName, id }, withFace: true })).codes[0].text;
  const station = await launch({ firstRun: true, time: fromMonday(0, 10) });
  const { press, reach, scanSample, scan, setPin, clicks } = await operatorAt(page, station);
  // This registry publishes no revocation list that the laptop could fetch, so the attendant confirms each visitor.
  async function serve(code: string, name: string) {
    await scan(code, new RegExp(`Check.*${name}`));
    await press(/^Accept/);
    await press('Next visitor');
  }

  await test.step('set-up, with a scanned ID as the sample', async () => {
    await press('A desk that serves each person once');
    await reach('What will people show?');
    await expectAccessible(page);
    await press('Use their own IDs');
    await scanSample(await download('Amara Okafor', '4410'));
    await expect(page.getByText('The sample was signed with these keys.')).toBeVisible();
    await press('Trust this issuer');
    await expect(page.getByLabel('Each person may come')).toHaveValue('week');
    await expect(page.getByLabel('Know a person again by')).toHaveValue('idNumber');
    await expectAccessible(page);
    await press('Use these rules');
    await setPin();
    expect(station.events.filter(({ event }) => event === 'check-in')).toEqual([]);
  });

  await test.step('Monday', async () => {
    await serve(await download('Amara Okafor', '4410'), 'Amara Okafor');
    expect(await clicks()).toBeLessThanOrEqual(8);
    await scan(await download('Amara Okafor', '4410'), /Rejected.*again/i);
    await serve(await download('Amara Okafor', '7702'), 'Amara Okafor');
    await scan(await download('No Number'), /Rejected.*does not show/);
  });

  await test.step('Sunday night, and the next Monday', async () => {
    await station.setTime(fromMonday(6, 23));
    await scan(await download('Amara Okafor', '4410'), /Rejected.*again/i);
    await station.setTime(fromMonday(7, 9));
    await serve(await download('Amara Okafor', '4410'), 'Amara Okafor');
  });
});
