import type { Page } from '@playwright/test';
import { readBarcodes } from 'zxing-wasm/reader';
import { profileIds } from '../../src/protocols/openid4vp/profiles.ts';
import { startVirtualAir } from '../../src/radio/virtual/air.ts';
import { filesOf, leafFor } from '../channels/online/test-ca.ts';
import { expect, expectAccessible, test } from './support/fixtures.ts';

test.use({ viewport: { width: 1366, height: 768 } });

const address = ['--public-url', 'https://door.example.org'];

/** What a poor camera makes of the whole screen: half the size, tilted and out of focus. */
async function codesInPoorPicture(page: Page, darkroom: Page, degrees: number): Promise<string[]> {
  const screen = (await page.screenshot()).toString('base64');
  const style = `width: 683px; margin: 80px 40px; transform: perspective(1200px) rotateY(${degrees}deg) rotate(${degrees / 2}deg); filter: blur(0.6px)`;
  await darkroom.setContent(`<img src="data:image/png;base64,${screen}" style="${style}">`);
  const picture = await darkroom.screenshot({ clip: { x: 0, y: 0, width: 800, height: 560 } });
  return (await readBarcodes(picture, { formats: ['QRCode'] })).map(({ text }) => text);
}

test('each ticked wallet has a named code that survives a poor picture', async ({ page, context, launch }) => {
  const air = await startVirtualAir();
  const station = await launch({ args: [...address, '--radio', air.spec] });
  await station.call('station.changePreferences', { venueName: 'The Crown' });
  await station.call('online.importCertificate', { use: 'signing', files: filesOf(await leafFor('door.example.org')) });
  await station.call('online.change', { wallet: { profile: profileIds[0] }, otherWallets: profileIds.slice(1) });
  const latest = (channel: string, profile?: string) =>
    station.events.findLast((event) => event.channel === channel && event.uri && event.profile === profile).uri;
  const darkroom = await context.newPage();
  await page.bringToFront();
  await page.goto(station.url('door'));
  await expect(page.getByRole('img', { name: 'Bluetooth QR code' })).toBeVisible();

  const apps = page.getByRole('group', { name: 'Which app do you have?' }).getByRole('button');
  await expect(apps).toHaveCount(profileIds.length);
  for (const [at, profile] of profileIds.entries()) {
    await apps.nth(at).click();
    const name = await apps.nth(at).innerText();
    await expect(page.getByRole('img', { name: `Online QR code: ${name}`, exact: true })).toBeVisible();
    const read = await codesInPoorPicture(page, darkroom, at % 2 ? 14 : -14);
    expect.soft(read.toSorted(), profile).toEqual([latest('online', profile), latest('bluetooth')].toSorted());
  }
  await expectAccessible(page);
  await station.stop();
  await air.close();
});

test('the operator ticks a second wallet, and the door shows both codes where they fit', async ({ page, launch }) => {
  const station = await launch({ args: address });
  await station.call('online.change', {});
  await page.goto(station.url('online'));
  await page.getByRole('checkbox', { name: 'EU age verification app' }).check();
  // The test would call the public address, which is not this computer.
  await page.route('**/online.test', (route) => route.abort());
  await page.getByRole('button', { name: 'Save and test' }).click();
  await expect(page.getByText('The door shows 2 online codes')).toBeVisible();
  await page.goto(station.url('door'));
  for (const app of ['Inji', 'EU age verification app']) {
    await expect(page.getByRole('img', { name: `Online QR code: ${app}` })).toBeVisible();
  }
});

test('the Policy screen says what a visitor will be asked, before the policy is saved', async ({ page, station }) => {
  await page.goto(station.url('policy'));
  const asked = page.getByRole('table', { name: 'What a visitor is asked to share' });
  await expect(asked).toContainText('Name');
  await page.getByRole('checkbox', { name: '18+' }).check();
  await expect(asked).not.toContainText('Name');
  await expect(asked.getByRole('row', { name: /Venue pass/ })).toContainText('Date of birth');
});
