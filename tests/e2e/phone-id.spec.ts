import { writeFileSync } from 'node:fs';
import { encodePng } from '../../src/media/image/codecs.ts';
import { startVirtualAir } from '../../src/radio/virtual/air.ts';
import { drawFace } from '../../src/wallet/demo/drawn-face.ts';
import { visitors } from '../../src/wallet/demo/visitors.ts';
import { licensingAuthority, startMdocPhone } from '../support/mdoc.ts';
import { expect, expectAccessible, resultOn, test, typeAsScanner } from './support/fixtures.ts';

const authority = licensingAuthority();
let air, phone;

test.beforeAll(async () => {
  air = await startVirtualAir();
  phone = await startMdocPhone(air.spec);
});
test.afterAll(async () => {
  await phone.close();
  await air.close();
});

function saved(name, content) {
  const path = test.info().outputPath(name);
  writeFileSync(path, content);
  return path;
}

test('a driving licence on a phone, from the scan to "Over 18" with the face', async ({ page, launch }) => {
  const policy = saved('policy.json', JSON.stringify({ minimumAge: 18, show: ['face'] }));
  const station = await launch({
    args: ['--radio', air.spec, '--key', saved('iaca.pem', authority.pem), '--policy', policy],
  });
  await page.goto(station.url('door'));
  const tuvaliCode = page.getByRole('img', { name: 'Bluetooth QR code' });
  const approve = page.getByRole('heading', { name: 'Approve on your phone' });
  await expect(tuvaliCode).toBeVisible();
  await expect(page.getByText('Apple Wallet does not work here')).toBeVisible();

  const portrait = Buffer.from(encodePng(drawFace(visitors.valid.looks)));
  const visit = await phone.present(authority.issue({ elements: { portrait } }), { waits: true });
  await typeAsScanner(page, visit.code);
  await expect(approve).toBeVisible();
  await expectAccessible(page);
  visit.approve();
  await expect(resultOn(page)).toContainText(/Accepted[^]*Over 18/);
  const face = resultOn(page).getByRole('img', { name: 'The photo signed by the issuer' });
  await expect(face).toHaveAttribute('src', `data:image/png;base64,${portrait.toString('base64')}`);
  await expect(resultOn(page)).not.toContainText('Haddad');
  await visit.done;

  const undecided = await phone.present(authority.issue(), { waits: true, mode: 'central-client' });
  await typeAsScanner(page, undecided.code);
  await expect(approve).toBeVisible();
  await page.getByRole('button', { name: 'Cancel' }).click();
  await expect(resultOn(page)).toContainText('cancelled');
  await page.getByRole('button', { name: 'Next visitor' }).click();
  await expect(tuvaliCode).toBeVisible();
  await page.goto(station.url('bluetooth'));
  await page.reload();
  await page.getByText('Advanced: what').click();
  await page.getByText('eu.europa.ec.av.1').scrollIntoViewIfNeeded();
  await page.goto(station.url('readiness'));
  await page.reload();
  await page.getByText('Single-use').waitFor();
  const demo = await launch({ demo: true });
  await demo.call('station.changePreferences', { language: 'fr' });
  await page.goto(demo.url('door'));
  await page.getByRole('button', { name: 'Phone ID' }).click();
  await page.getByRole('button', { name: 'A valid pass' }).click();
  await page.getByRole('heading', { name: 'Acceptez' }).waitFor();
});
