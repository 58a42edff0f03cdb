import { lintel } from '../support/cli.ts';
import { expect, expectAccessible, resultOn, savedFile, test, typeAsScanner } from './support/fixtures.ts';
import { codes, venueId } from './support/venue.ts';

test.use({ setup: { firstRun: true } });

test('from an empty data folder, by the guide and the lock, to a signed export', async ({ page, station }) => {
  const press = (name: string) => page.getByRole('button', { name, exact: true }).click();
  async function reach(heading: string) {
    await expect(page.getByRole('heading', { name: heading })).toBeVisible();
    await expectAccessible(page);
  }

  await test.step('with no issuer, the door says how to add one', async () => {
    await page.goto(station.url('door'));
    await expect(page.getByText('No issuer is trusted yet')).toBeVisible();
    await press('Add an issuer');
    await expect(page.getByRole('heading', { name: 'Trust', exact: true })).toBeVisible();
  });

  await test.step('the guide', async () => {
    await page.goto(station.consoleUrl);
    await reach('What is this door for?');
    await page.getByLabel('Venue name').fill('Riverside Hall');
    await page.getByLabel('Door name').fill('North gate');
    await page.getByRole('button', { name: 'An ID check' }).click();

    await reach('Whose IDs do you accept?');
    await page.getByRole('radio', { name: 'One issuer' }).check();
    await page.getByLabel('Issuer’s address').fill(venueId);
    await press('Look it up');
    await page.getByLabel('Name on the door screen').fill('Town library');
    await expect(page.getByRole('button', { name: 'Back' })).toHaveCount(1);
    await press('Trust this issuer');

    await reach('Who may come in?');
    await press('Use these rules');

    await reach('choose a PIN');
    await page.getByLabel('New PIN').fill('4821');
    await page.getByLabel('Repeat the PIN').fill('4812');
    await press('Set PIN');
    await expect(page.getByText('The two PINs differ.')).toBeVisible();
    await page.getByLabel('Repeat the PIN').fill('4821');
    await press('Set PIN');
    await press('I have written it down');
  });

  await test.step('a check-in at a locked door', async () => {
    await expect(page.getByText('North gate')).toBeVisible();
    await press('Lock');
    await expect(page.getByRole('button', { name: 'Lock' })).toHaveCount(0);
    await typeAsScanner(page, await codes.valid('Amara Okafor'));
    await expect(resultOn(page)).toContainText(/Check.*Amara Okafor.*Town library/);
    await press('Accept');
    await expect(resultOn(page)).toContainText('Accepted');
    await press('Next visitor');
  });

  await test.step('a wrong and a right PIN', async () => {
    await press('Console');
    await page.getByLabel('PIN').fill('0000');
    await page.keyboard.press('Enter');
    await expect(page.getByText('That PIN is wrong.')).toBeVisible();
    await reach('The console is locked');
    await expect(station.call('station.about')).rejects.toMatchObject({ code: 'locked' });
    for (const key of [...'4821', 'Unlock']) await press(key);
  });

  await test.step('a signed export that verifies elsewhere', async () => {
    await page.getByRole('link', { name: 'Log', exact: true }).click();
    await page.getByRole('button', { name: 'Export' }).click();
    await page.getByRole('radio', { name: 'Signed export' }).check();
    const { fingerprint } = await station.call('station.about');
    await expect(page.getByText(fingerprint)).toBeVisible();
    const file = await savedFile(page, () => press('Download'));
    const verified = await lintel(['audit', 'verify', file, '--fingerprint', fingerprint]);
    expect(verified, verified.stderr).toMatchObject({ code: 0 });
    await press('Close');
  });

  await test.step('an unattended door locks as soon as it is shown', async () => {
    await page.getByRole('link', { name: 'Settings' }).click();
    await page.getByRole('radio', { name: 'Unattended' }).check();
    await press('Back to the door');
    await expect.poll(() => station.call('station.about').catch(({ code }) => code)).toBe('locked');
  });
});
