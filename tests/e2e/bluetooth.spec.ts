import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { UUID } from '../../src/protocols/tuvali/gatt.ts';
import { createWallet } from '../../src/protocols/tuvali/wallet.ts';
import { formatCode, parseCode } from '../../src/protocols/vailix/code.ts';
import { displayName } from '../../src/protocols/vailix/identity.ts';
import { encryptMetadata } from '../../src/protocols/vailix/reports/metadata.ts';
import { startVirtualAir } from '../../src/radio/virtual/air.ts';
import { injiEnvelope } from '../../src/wallet/bluetooth/envelope.ts';
import { jwtIssuer } from '../channels/tuvali/support.ts';
import { startBluetoothVisitors } from '../support/bluetooth.ts';
import { startReportServer } from '../contacts/report-server.ts';
import { advertiseAs, connectAsShippedApp, stranger } from '../contacts/support.ts';
import { expect, expectAccessible, readQrCode, resultOn, test, typeAsScanner } from './support/fixtures.ts';

const issuer = jwtIssuer();
let visitors;

test.beforeAll(async () => void (visitors = await startBluetoothVisitors()));
test.afterAll(() => visitors.close());

function argsFor(radio) {
  const keyFile = test.info().outputPath('issuer.jwk');
  writeFileSync(keyFile, issuer.keyFile);
  return ['--radio', radio, '--key', keyFile];
}

const bluetoothCode = (page) => page.getByRole('img', { name: 'Bluetooth QR code' });
const press = (within, name) => within.getByRole('button', { name, exact: true }).click();

test('a Bluetooth check-in, from QR code to Accepted', async ({ page, launch }) => {
  const station = await launch({ args: argsFor(visitors.air.spec) });
  await page.goto(station.url('door'));
  const uri = await readQrCode(bluetoothCode(page));
  await expect(page.getByRole('img', { name: 'Online QR code' })).toBeVisible();

  // The phone holds its last step back until the screen has been seen.
  const seen = Promise.withResolvers();
  async function connect(...given) {
    const link = await visitors.phone.connect(...given);
    async function write(uuid, ...rest) {
      if (uuid === UUID.reportRequest) await seen.promise;
      return link.write(uuid, ...rest);
    }
    return { ...link, write };
  }
  const wallet = createWallet({ ...visitors.phone, connect }, () => {});
  const step = page.locator('[aria-current=step]');
  await wallet.startConnection(uri);
  await expect(step).toHaveText('Secured');
  const answer = wallet.sendData(injiEnvelope(await issuer.sign(30_000)));
  await expect(step).toHaveText('Receiving');
  await expect(page.getByRole('progressbar')).toHaveAttribute('aria-valuenow', '100');
  seen.resolve();
  await expect(resultOn(page)).toContainText('Accepted');
  await expect(resultOn(page)).toContainText('Amara Okafor');
  expect(await answer).toBe('accepted');
});

test('with no adapter the screens name the cause and the remedy, and Bluetooth returns by itself', async ({
  page,
  launch,
}) => {
  const folder = mkdtempSync(join(tmpdir(), 'lintel-air-'));
  const path = join(folder, 'air.sock');
  const station = await launch({ args: [...argsFor(`socket:${path}`), '--vailix'] });
  for (const screen of ['door', 'bluetooth', 'vailix']) {
    await page.goto(station.url(screen));
    await expect(page.getByText('No Bluetooth adapter was found.')).toBeVisible();
    await expect(page.getByText('Plug in a Bluetooth adapter')).toBeVisible();
  }
  const air = await startVirtualAir({ path });
  await expect(page.getByText('Searching')).toBeVisible({ timeout: 20_000 });
  await page.goto(station.url('door'));
  await expect(page.getByText('Bluetooth is being used for Vailix pairing.')).toBeVisible();
  await air.close();
  rmSync(folder, { recursive: true });
});

test('a Mac is told which dongle it needs, and one that is plugged in is chosen by its name', async ({
  page,
  launch,
}) => {
  const station = await launch({ storedRadio: true });
  const dongleNeeded =
    'A Mac’s own Bluetooth cannot talk to wallets. Before the event, get a Nordic nRF52840 USB dongle.';
  const adapters = [];
  await page.route('**/bluetooth.adapters', (route) => route.fulfill({ json: { adapters, dongleNeeded } }));
  await page.goto(station.url('bluetooth'));
  await expect(page.getByText(dongleNeeded)).toBeVisible();
  await expect(page.getByText('No dongle is plugged in.')).toBeVisible();

  adapters.push({ radio: visitors.air.spec, kind: 'uart', name: 'Nordic serial dongle' });
  await page.getByRole('radio', { name: 'Nordic serial dongle' }).check();
  await press(page, 'Save');
  await expect(page.getByRole('definition')).toHaveText('Nordic serial dongle');
  await expect(page.getByText(dongleNeeded)).toBeHidden();
  expect(await station.call('bluetooth.describe')).toMatchObject({ radio: visitors.air.spec });
  await expectAccessible(page);
});

test('the Vailix screen, and a Bluetooth check-in right after it', async ({ page, launch }) => {
  const station = await launch({ args: argsFor(visitors.air.spec) });
  const server = await startReportServer();
  const [neighbour, caller, shown] = ['1', '2', '3'].map((digit) => ({ ...stranger(), rpi: digit.repeat(32) }));
  const rowOf = ({ rpi }) => page.getByRole('row').filter({ hasText: displayName(rpi) });
  let own;

  await test.step('it is off until turned on, and then shows its name and code', async () => {
    await page.goto(station.url('vailix'));
    await press(page, 'Turn on Vailix');
    await expect(page.getByText('Nobody is nearby')).toBeVisible();
    own = parseCode(await readQrCode(page.getByRole('img', { name: 'Vailix QR code' })));
    await expect(page.getByRole('figure')).toContainText(displayName(own.rpi));
    expect(await page.content()).not.toContain(own.rpi);
  });

  await test.step('Pair fails when the peer leaves, works on a retry, and Unpair undoes it', async () => {
    const advertiser = advertiseAs(visitors.phone, neighbour);
    await expect(rowOf(neighbour)).toContainText('-50 dBm');
    const linked = new Promise((resolve) => visitors.air.setConditions({ intercept: () => void resolve() }));
    await press(rowOf(neighbour), 'Pair');
    await expect(rowOf(neighbour)).toContainText('Pairing…');
    await linked;
    visitors.air.dropLinks();
    visitors.air.setConditions({});
    await expect(page.getByRole('alert')).toContainText('went out of reach');
    await press(rowOf(neighbour), 'Pair');
    await expect(rowOf(neighbour)).toContainText('Paired');
    await press(rowOf(neighbour), 'Unpair');
    await expect(rowOf(neighbour)).not.toContainText('Paired');
    expect(await station.call('vailix.contacts')).toEqual([]);
    advertiser.stop();
  });

  await test.step('with explicit consent, a request waits for Accept', async () => {
    await press(page, 'Settings');
    await page.getByRole('radio', { name: 'Ask me first' }).check();
    await page.getByLabel('Report address').fill(server.url);
    await page.getByLabel('App secret').fill(server.secret);
    await press(page, 'Save');
    await expect(page.getByText('Saved', { exact: true })).toBeVisible();
    await expectAccessible(page);
    await press(page, 'Nearby');
    await (await connectAsShippedApp(visitors.phone)).pair(caller);
    await expect(rowOf(caller).getByRole('button', { name: 'Accept' })).toBeVisible();
    expect(await station.call('vailix.contacts')).toEqual([]);
    await expectAccessible(page);
    await press(rowOf(caller), 'Accept');
    await expect(rowOf(caller)).toContainText('Paired');
  });

  await test.step('a scanned code pairs', async () => {
    await typeAsScanner(page, formatCode(shown, Date.now()));
    await expect(page.getByText(`Paired with ${displayName(shown.rpi)}.`)).toBeVisible();
  });

  await test.step('a warning comes in, and one goes out after a confirmation', async () => {
    const metadata = encryptMetadata({ note: '<b>Measles</b>' }, caller.metadataKey);
    server.entries.set(caller.rpi, { rpi: caller.rpi, reportedAt: Date.now(), metadata });
    await press(page, 'Warnings');
    await press(page, 'Check now');
    await expect(rowOf(caller)).toContainText(/New.*<b>Measles<\/b>/);
    await press(page, 'Mark as read');
    await expect(rowOf(caller)).not.toContainText('New');
    for (const day of [0, 1]) await page.getByRole('checkbox').nth(day).check();
    await expectAccessible(page);
    await press(page, 'Review the warning');
    expect(server.entries.size).toBe(1);
    await press(page.getByRole('dialog'), 'Send the warning');
    await expect(page.getByText('The warning has been sent.')).toBeVisible();
    expect(server.entries.has(own.rpi)).toBe(true);
    server.close();
  });

  await test.step('leaving the screen gives Bluetooth back to the door', async () => {
    await press(page, 'Nearby');
    await expect(page.getByText('nobody can check in by Bluetooth')).toBeVisible();
    await press(page, 'Back to the door');
    expect(await visitors.share(await readQrCode(bluetoothCode(page)), await issuer.sign())).toBe('accepted');
    await expect(resultOn(page)).toContainText('Accepted');
    await press(page, 'Next visitor');
  });

  await test.step('a Vailix code at the door is no check-in', async () => {
    await typeAsScanner(page, formatCode(stranger(), Date.now()));
    await expect(page.getByText('Vailix pairing requested.')).toBeVisible();
    expect(station.events.filter(({ event }) => event === 'check-in')).toHaveLength(1);
    expect(station.events.filter(({ event }) => event === 'paired')).toEqual(
      [neighbour, caller, shown].map(({ rpi }) => ({ event: 'paired', displayName: displayName(rpi) })),
    );
  });
});
