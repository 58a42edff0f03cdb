import { X509Certificate } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { startVirtualAir } from '../../src/radio/virtual/air.ts';
import { state, vical, vicalSigner, hoursAgo } from '../support/issuers/trust-lists.ts';
import { licensingAuthority, startMdocPhone } from '../support/mdoc.ts';
import { expect, expectAccessible, resultOn, test, typeAsScanner } from './support/fixtures.ts';

let air, phone;
test.afterAll(async () => {
  await phone?.close();
  await air?.close();
});

test('an age check trusts a list, accepts a licence in person, and rejects it once the list drops its root', async ({
  page,
  launch,
}) => {
  const [utopia, ohio, signer] = [licensingAuthority(), state('OH'), vicalSigner()];
  let edition = vical(signer, [{ certificate: new X509Certificate(utopia.pem).raw }, ohio], { date: hoursAgo(2) });
  await using host = createServer((_, response) => response.end(edition)).listen(0, '127.0.0.1');
  await once(host, 'listening');
  air = await startVirtualAir();
  phone = await startMdocPhone(air.spec);
  const station = await launch({ firstRun: true, args: ['--radio', air.spec] });
  const press = (name: string) => page.getByRole('button', { name }).click();
  const licence = utopia.issue();
  async function present(result: RegExp) {
    await expect(page.getByRole('img', { name: 'Bluetooth QR code' })).toBeVisible();
    const visit = await phone.present(licence);
    await typeAsScanner(page, visit.code);
    await expect(resultOn(page)).toContainText(result);
    await visit.done;
    await press('Next visitor');
  }

  await page.goto(station.consoleUrl);
  await press('An age check');
  await page.getByRole('radio', { name: 'Another list' }).check();
  await page.getByLabel('List’s address').fill(`http://127.0.0.1:${host.address().port}/vical`);
  await press('Get the list');
  await expect(page.getByRole('button', { name: 'Trust this list' })).toBeDisabled();
  await page.getByRole('checkbox', { name: 'fingerprint' }).check();
  await page.getByRole('radio', { name: 'Let the visitor in' }).check();
  await expectAccessible(page);
  await press('Trust this list');
  await press('Use these rules');
  await press('Open the door with no PIN');
  await present(/Accepted[^]*Over 18/);

  edition = vical(signer, [ohio]);
  await page.goto(station.url('trust'));
  await press('Refresh now');
  await expect(page.getByText('Withdrew Utopia Licensing')).toBeVisible();
  await page.getByText('1 entry trusted').click();
  await page.getByRole('switch', { name: 'OH Motor Vehicles' }).click();
  await expect(page.getByText('1 switched off')).toBeVisible();
  await page.getByRole('switch', { name: 'OH Motor Vehicles' }).click();
  await expect(page.getByText('1 switched off')).toBeHidden();
  await expectAccessible(page);
  await page.goto(station.url('door'));
  await present(/Rejected[^]*does not trust/);
});

test('the issuer of a rejected credential is added behind the PIN, by its fingerprint', async ({ page, station }) => {
  const utah = state('UT');
  const press = (name: string) => page.getByRole('button', { name, exact: true }).click();
  const present = () => station.call('door.file', { bytes: Buffer.from(utah.licence()).toString('base64') });
  await station.call('lock.setPin', { pin: '4821' });
  await station.call('lock.lock');
  await page.goto(station.url('door'));
  await present();
  await press('Add this issuer');
  await expect(station.call('trust.gatherRejected')).rejects.toThrow(/PIN|locked/);
  await page.getByLabel('PIN').first().fill('4821');
  await press('Unlock');
  await expect(page.getByRole('dialog')).toContainText('Anyone can make a ticket or ID');
  await expectAccessible(page);
  await press('Look it up');
  const fingerprint = new X509Certificate(utah.signer.certificate).fingerprint256;
  await expect(page.getByRole('dialog')).toContainText(fingerprint.replace(/(..):(..):?/g, '$1$2 ').trim());
  await press('Trust this issuer');
  await expect(page.getByRole('dialog')).toBeHidden();
  expect((await station.call('trust.list')).rejectedIssuer).toBeUndefined();
  await present();
  await expect.poll(() => station.events.findLast(({ event }) => event === 'check-in').verdict.status).toBe('valid');
});
