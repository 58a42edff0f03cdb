import { expect, expectAccessible, resultOn, test, typeAsScanner } from './support/fixtures.ts';
import { operatorAt } from './support/operator.ts';
import { codes } from './support/venue.ts';

test.describe('from an empty data folder to a first check-in in 8 clicks, with a PIN', () => {
  test.use({ setup: { firstRun: true } });

  test('an age check, which sends a code with no photo to the attendant', async ({ page, station }) => {
    const { press, choose, scan, setPin, clicks } = await operatorAt(page, station);
    await press('An age check');
    await page.getByRole('radio', { name: 'One issuer' }).check();
    await choose('Choose a file', 'sample.txt', await codes.valid('A sample'));
    await press('Look it up');
    await press('Trust this issuer');
    await press('Use these rules');
    await setPin();
    await scan(await codes.valid('Amara Okafor'), /Check.*could be anyone’s.*Over 18.*No photo to compare/);
    await expect(resultOn(page)).not.toContainText('Amara');
    expect(await clicks()).toBeLessThanOrEqual(8);
  });

  test('an ID check', async ({ page, station }) => {
    const { press, scanSample, scan, setPin, clicks } = await operatorAt(page, station);
    await press('An ID check');
    await scanSample(await codes.valid('A sample'));
    await press('Trust this issuer');
    await press('Use these rules');
    await setPin();
    await scan(await codes.valid('Amara Okafor', { withFace: true }), /Check.*Amara Okafor.*Compare the visitor/);
    await press(/^Accept/);
    await expect(resultOn(page)).toContainText('Accepted');
    expect(await clicks()).toBeLessThanOrEqual(8);
  });

  test('an event whose guests bring their own ID', async ({ page, station }) => {
    const { press, scanSample, choose, scan, setPin, clicks } = await operatorAt(page, station);
    await press('An event with a list');
    await choose('Use a list as the guest list', 'guests.csv', 'Name\nAmara Okafor\nSam Smith\n');
    await press('Import 2 entries');
    await scanSample(await codes.valid('A sample'));
    await press('Trust this issuer');
    await press('Use these rules');
    await setPin();
    await scan(await codes.valid('Not Invited'), /Rejected.*guest list/);
    await scan(await codes.valid('Amara Okafor'), /Check.*Amara Okafor/);
    await press(/^Accept/);
    await expect(resultOn(page)).toContainText('Accepted');
    expect(await clicks()).toBeLessThanOrEqual(8);
  });
});

test('presets add up, and unsaved rules outlast a reload and every way out', async ({ page, station }) => {
  const press = (name: string) => page.getByRole('button', { name, exact: true }).click();
  const tick = (name: string) => page.getByRole('checkbox', { name });
  await page.goto(station.url('policy'));
  await tick('Age check').check();
  await tick('Once only').check();
  await page.reload();
  await expect(page.getByLabel('Minimum age')).toHaveValue('18');

  await page.getByRole('link', { name: 'Log', exact: true }).click();
  await expectAccessible(page);
  await press('Keep editing');
  await expect(tick('Once only')).toBeChecked();
  await press('Back to the door');
  await press('Save');
  await expect(page.getByRole('heading', { name: 'Show your ticket or ID' })).toBeVisible();
  const { policy } = await station.call('policy.get');
  expect(policy).toMatchObject({ minimumAge: 18, noPhoto: 'review', reentry: 'reject', reentryByGuest: true });

  await page.goto(station.url('policy'));
  await tick('Age check').uncheck();
  await page.getByLabel('scan or paste a code').click();
  await typeAsScanner(page, await codes.valid('Amara Okafor'));
  await expect(page.getByText('Would be rejected')).toBeVisible();
  expect(station.events.filter(({ event }) => event === 'check-in')).toEqual([]);
  await page.goBack();
  await press('Discard');
  await page.goForward();
  await expect(tick('Age check')).toBeChecked();
});
