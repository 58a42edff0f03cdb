import { writeFileSync } from 'node:fs';
import { openDataFolder } from '../../src/runtime/data-folder.ts';
import { openRules } from '../../src/packs/rules.ts';
import { recordOf } from '../../src/trust/record.ts';
import { siteAuthority, startIssuerSite } from '../support/issuer-site.ts';
import { testIssuer } from '../support/passes.ts';
import { expect, expectAccessible, resultOn, savedFile, test } from './support/fixtures.ts';

const upload = (name: string, content: string | Buffer) => ({
  name,
  mimeType: 'text/plain',
  buffer: Buffer.from(content),
});
const button = (within, name: string | RegExp) => within.getByRole('button', { name, exact: true });

test('a did:web issuer is added, works with its host down, and revokes through a refresh', async ({
  page,
  launch,
}, info) => {
  writeFileSync(info.outputPath('authority.pem'), siteAuthority);
  process.env.NODE_EXTRA_CA_CERTS = info.outputPath('authority.pem');
  const [station, site] = await Promise.all([launch(), startIssuerSite()]);
  delete process.env.NODE_EXTRA_CA_CERTS;
  const ticket = await site.credential({ fullName: 'Amara Okafor' }, { place: 7 });
  const dialog = page.getByRole('dialog');
  async function present() {
    await page.goto(station.url('door'));
    await station.call('door.file', { bytes: Buffer.from(ticket).toString('base64') });
  }

  try {
    await page.goto(station.url('trust'));
    await button(page, 'Add an issuer').click();
    await dialog.getByLabel('Issuer’s address').fill(site.did);
    await dialog
      .getByLabel('Choose a file')
      .setInputFiles(upload('sample.json', await site.credential({ fullName: 'A sample' })));
    await button(dialog, 'Look it up').click();
    await expect(dialog).toContainText('The sample was signed with these keys.');
    await expect(dialog.getByRole('table')).toContainText(
      new RegExp(`([\\dA-F]{4} ){9}.*${site.contextUrl}.*${site.listUrl}`),
    );
    await expectAccessible(page);
    expect((await station.call('trust.list')).issuers.map(({ id }) => id)).not.toContain(site.did);
    await dialog.getByLabel('Name on the door screen').fill('<b>Box office</b>');
    await button(dialog, 'Trust this issuer').click();
    await expect(page.getByRole('heading', { name: '<b>Box office</b>' })).toBeVisible();

    await site.stop();
    await button(page, 'Refresh now').click();
    await expect(page.getByText('What was here is kept.')).toBeVisible();
    await present();
    await expect(resultOn(page)).toContainText(/Accepted.*Amara Okafor/s);

    await site.revoke([7]);
    await site.start();
    await page.goto(station.url('trust'));
    await button(page, 'Refresh now').click();
    await expect(page.getByText('Updated the status list')).toBeVisible();
    await present();
    await expect(resultOn(page)).toContainText(/Rejected.*revoked/s);
  } finally {
    await site.stop();
  }
});

test('an 18+ door with a guest list is set up, tried, and moved to a second station', async ({ page, launch }) => {
  const [office, door] = await Promise.all([launch(), launch()]);
  const venue = testIssuer('City registry');
  const codeOf = async (fullName, dateOfBirth) =>
    (await venue.pass({ person: { fullName, dateOfBirth }, withFace: true })).codes[0].text;
  const guest = await codeOf('Zoë Müller', '1990-05-15');
  const minor = await codeOf('Seán Byrne', `${new Date().getFullYear() - 12}-05-15`);
  const stranger = await codeOf('Amara Okafor', '1990-05-15');
  const dialog = page.getByRole('dialog');
  const folder = openDataFolder({ dataDir: office.dataDir });
  openRules(folder).trust.write({ put: [recordOf(venue.trusted())] });
  folder.close();

  await test.step('the preset, tried before it is saved', async () => {
    await page.goto(office.url('policy'));
    await page.getByRole('checkbox', { name: '18+' }).check();
    await page.getByLabel('Choose a ticket or ID').setInputFiles(upload('code.txt', minor));
    await expect(page.getByText('Would be rejected')).toBeVisible();
    await expect(page.getByRole('row', { name: /Aged 18 or over/ })).toContainText('Fails');
    expect((await office.call('policy.get')).policy.minimumAge).toBeUndefined();
    await button(page, 'Save the policy').click();
    await expect(page.getByText('Version 2 in force')).toBeVisible();
  });

  await test.step('the guest list, as Excel saves it', async () => {
    const csv = 'Summer party;\r\n\r\nTable;Name\r\n1;MÜLLER, Zoe\r\n2;Seán Byrne\r\n3;#N/A\r\n';
    await page.getByLabel('Import a guest list').setInputFiles(upload('guests.csv', Buffer.from(csv, 'latin1')));
    await expect(dialog.getByRole('table', { name: 'The first entries' })).toContainText('Seán Byrne');
    await expect(dialog.getByRole('table', { name: 'Rows left out' })).toContainText(/6.*spreadsheet error/);
    await expectAccessible(page);
    await button(dialog, 'Import 2 entries').click();
    await expect(page.getByText('2 entries, matched on name')).toBeVisible();
  });

  await test.step('the pack', async () => {
    await page.goto(office.url('trust'));
    const { fingerprint } = await office.call('trust.list');
    await expect(page.getByText(fingerprint)).toBeVisible();
    const pack = await savedFile(page, () => button(page, 'Export a pack').click());
    await page.goto(door.url('trust'));
    await page.getByLabel('Import a pack').setInputFiles(pack);
    await expect(dialog).toContainText(new RegExp(`${fingerprint}.*City registry.*18 or over.*2 entries`));
    await expect(button(dialog, 'Import')).toBeDisabled();
    await dialog.getByRole('checkbox').check();
    await button(dialog, 'Import').click();
    await expect(page.getByRole('heading', { name: 'City registry' })).toBeVisible();
  });

  await test.step('the door', async () => {
    await page.goto(door.url('door'));
    await door.scan(guest);
    await expect(resultOn(page)).toContainText(/Accepted.*Over 18/s);
    await expect(resultOn(page).locator('img[src^="data:image"]')).toBeVisible();
    await expect(resultOn(page)).not.toContainText(/1990|Müller/);
    await door.scan(minor);
    await expect(resultOn(page)).toContainText(/Rejected.*under 18/s);
    await door.scan(stranger);
    await expect(resultOn(page)).toContainText(/Rejected.*guest list/s);
  });
});
