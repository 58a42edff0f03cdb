import { expect, expectAccessible, resultOn, test } from './support/fixtures.ts';

test.use({ setup: { demo: true, firstRun: true } });

test('a newcomer with no phone sees each outcome', async ({ page, station }) => {
  await page.goto(station.consoleUrl);
  const phone = page.getByRole('complementary', { name: 'Pretend phone' });
  await expect(phone).toContainText('Send a visitor');
  await expectAccessible(page);

  for (const [channel, story, shown] of [
    ['Bluetooth', 'A valid pass', /Accepted[^]*Amara Okafor/],
    ['Online', 'Expired', /Rejected[^]*expired/],
    ['QR code', 'Altered', /Rejected[^]*(altered|signature)/],
    ['Online', 'Unknown issuer', /Rejected[^]*trust/],
    ['QR code', 'Revocation unknown', /Check/],
  ] as const) {
    await phone.getByRole('button', { name: channel }).click();
    await phone.getByRole('button', { name: story }).click();
    await expect(resultOn(page)).toContainText(shown);
    await expect(resultOn(page)).toContainText('Demo');
  }
  await page.keyboard.press('ArrowRight');
  await expect(resultOn(page)).toContainText('Accepted');
});
