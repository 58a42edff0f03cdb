import { mdocToken, signMdoc } from '../support/issuers/cbor.ts';
import { newKey } from '../support/issuers/keys.ts';
import { authority, crlAt, crlOf, licenceSigner } from '../support/issuers/pki.ts';
import { expect, expectAccessible, test } from './support/fixtures.ts';

test('a missing CRL warns the operator and holds up nobody, and once given it revokes', async ({ page, launch }) => {
  const station = await launch();
  // The station refuses this address, so the CRL stays missing.
  const root = authority({
    name: { CN: 'Licence Office' },
    extensions: [crlAt(`${new URL(station.url('door')).origin}/root.crl`)],
  });
  const signer = licenceSigner(root);
  const dialog = page.getByRole('dialog');
  async function add(button: string, name: string, content: string | Buffer) {
    await page.goto(station.url('trust'));
    await page.getByRole('button', { name: button }).click();
    await dialog
      .getByLabel('Choose a file')
      .setInputFiles({ name, mimeType: 'text/plain', buffer: Buffer.from(content) });
    await dialog.getByRole('button', { name: 'Look it up' }).click();
    await expect(dialog.getByRole('table')).toContainText('Revocation list');
    await dialog.getByRole('button', { name: /^Trust th/ }).click();
    await expect(dialog).toBeHidden();
  }
  async function present() {
    await station.call('door.file', {
      bytes: Buffer.from(mdocToken(signMdoc(signer, newKey('ES256')))).toString('base64'),
    });
    return (await station.call('audit.page', { filter: {} })).entries.find(({ kind }) => kind === 'check-in');
  }
  const warning = page.getByText(/revocation list of Licence Office .* is missing/);

  await add('Add an issuer', 'root.pem', root.pem);
  await expect(warning).toBeVisible();
  await expectAccessible(page);
  await page.goto(station.url('readiness'));
  await expect(warning).toBeVisible();
  expect(await present()).toMatchObject({
    decision: 'accept',
    issuer: 'Signer',
    details: { trustedIssuer: { name: 'Licence Office' } },
  });

  await add('Add a sample or key', 'root.crl', crlOf(root, [signer]));
  await expect(warning).toBeHidden();
  expect(await present()).toMatchObject({ decision: 'reject', status: 'revoked' });
});
