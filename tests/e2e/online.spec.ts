import { leafFor } from '../channels/online/test-ca.ts';
import { expect, expectAccessible, test } from './support/fixtures.ts';

test.use({ setup: { storedAddress: true } });

const file = (name: string, text: string) => ({ name, mimeType: 'text/plain', buffer: Buffer.from(text) });

test('the operator sets the Online channel and its API up', async ({ page, station }) => {
  const choice = (name: string) => page.getByRole('radio', { name, exact: true });
  const wallet = (name: string) => page.getByRole('checkbox', { name, exact: true });
  const press = (name: string) => page.getByRole('button', { name, exact: true }).click();
  await page.goto(station.url('online'));
  await expect(page.getByText('The door shows no online code')).toBeVisible();

  await test.step('a way says which wallets it serves, and takes a certificate', async () => {
    await choice('Own domain').check();
    await page.getByLabel('Address', { exact: true }).fill('door.example.org:8443');
    await expect(wallet('Inji 0.17 and later')).toHaveAccessibleDescription(/Not served/);
    await expect(page.getByText('Inji refuses an address with a port number')).toBeVisible();
    await expect(wallet('OpenID4VP 1.0')).toHaveAccessibleDescription(/Served/);

    const leaf = await leafFor('door.example.org');
    await press('Import certificate');
    await page.getByLabel('Add a file').setInputFiles(file('door.crt', leaf.pem));
    await press('Import');
    await expect(page.getByRole('alert')).toContainText('no private key');
    await expectAccessible(page);
    await page.getByLabel('Add a file').setInputFiles(file('door.key', leaf.keyPem));
    await press('Import');
    await expect(page.getByText('The HTTPS certificate of door.example.org')).toBeVisible();
  });

  await test.step('the test reaches the station, but visitors are not sent to loopback', async () => {
    await choice('Tunnel or proxy').check();
    await page.getByLabel('Public address').fill(station.walletUrl);
    await press('Save and test');
    await expect(page.getByText(`${station.walletUrl} leads to this station`)).toBeVisible();
    await expect(page.getByRole('alert').first()).toContainText('leads only to this computer');
    await expectAccessible(page);
  });

  await test.step('the API shows its token and stores a definition', async () => {
    await press('Inji Verify API');
    await press('Show');
    await expect(page.getByText(station.apiToken)).toBeVisible();
    const definition = JSON.stringify({ id: 'tickets', name: '<b>Tickets</b>', input_descriptors: [] });
    await page.getByLabel('Add a definition').setInputFiles(file('tickets.json', definition));
    await expect(page.getByRole('cell', { name: '<b>Tickets</b>' })).toBeVisible();
    await expectAccessible(page);
  });
});
