// Makes the pictures under docs/images from the built station: `npm run build && node scripts/screenshots.ts`.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { chromium } from '@playwright/test';
import { PNG } from 'pngjs';
import { browserOptions } from '../tests/e2e/support/browser.ts';
import { resultOn, typeAsScanner } from '../tests/e2e/support/page.ts';
import { launchStation, type RunningStation, type StationSetup } from '../tests/e2e/support/station.ts';
import { samplePerson, testIssuer } from '../tests/support/passes.ts';

const orders = `Name,Email,ID,Ticket Type,Status
Amara Okafor,amara@example.org,1001,Speaker,Paid
Sam Smith,sam.smith@example.org,1002,Standard,Paid
Sam Smith,s.smith@example.net,1003,Student,Paid
Seán O'Brien,sean@example.org,1004,Standard,Paid
Zoë Müller,zoe@example.org,1005,Standard,Paid
Rita Alves,rita@example.org,1006,Standard,Refunded
`;

const browser = await chromium.launch(browserOptions('--disable-lcd-text'));
const page = await browser.newPage({ viewport: { width: 1366, height: 768 }, locale: 'en-GB' });

const press = (name: string) => page.getByRole('button', { name }).last().click();
const lastId = (station: RunningStation) => station.events.findLast(({ event }) => event === 'check-in').id;

async function save(name: string, shown: string) {
  await page.getByText(shown).filter({ visible: true }).first().waitFor();
  await page.mouse.move(0, 0);
  await page.evaluate(() => document.fonts.ready);
  const picture = PNG.sync.read(await page.screenshot({ animations: 'disabled' }));
  // Flat colour packs best with no filter and no alpha.
  const packed = PNG.sync.write(picture, { colorType: 2, filterType: 0, deflateStrategy: 0 });
  writeFileSync(join(import.meta.dirname, '../docs/images', `${name}.png`), packed);
}

/** Clears the result from the screen, after saving it if it has a name. */
async function result(station: RunningStation, name?: string, shown = 'Issuer') {
  await resultOn(page).waitFor();
  const id = lastId(station);
  await station.call('door.hold', { id });
  if (name) await save(name, shown);
  const waits = (await resultOn(page).getAttribute('data-decision')) === 'review';
  if (waits) await station.call('door.decide', { id, decision: 'accept' });
  await station.call('door.dismiss', { id });
  await resultOn(page).waitFor({ state: 'detached' });
}

async function at(setup: StationSetup, work: (station: RunningStation) => Promise<void>) {
  const station = await launchStation(setup);
  try {
    await page.goto(station.consoleUrl);
    await work(station);
  } finally {
    await station.stop();
  }
}

async function demo(station: RunningStation) {
  for (const name of ['Online QR code', 'Bluetooth QR code']) await page.getByRole('img', { name }).first().waitFor();
  await save('door', 'Show your ticket');
  for (const [visitor, channel, name] of [
    ['valid', 'online', 'accepted'],
    ['check', 'qr', 'check'],
    ['revoked', 'qr', 'rejected'],
  ]) {
    await station.call('demo.send', { visitor, channel });
    await result(station, name);
  }
  await station.call('lock.setPin', { pin: '4821' });
  await page.goto(station.url('readiness'));
  await save('readiness', 'The clock says');
}

async function issueFromList() {
  await page
    .getByLabel('Make passes from a list')
    .setInputFiles({ name: 'orders.csv', mimeType: 'text/csv', buffer: Buffer.from(orders) });
  await page.getByText('Rita Alves').waitFor();
}

async function openWithPasses(station: RunningStation) {
  await press('Use these rules');
  await press('Open the door with no PIN');
  await page.getByText('Show your ticket').waitFor();
  const { passes } = await station.call('passes.list');
  return Promise.all(passes.map(async ({ id }) => (await station.call('passes.get', { id })).codes[0].text));
}

async function event(station: RunningStation) {
  await page.getByLabel('Venue name').fill('Riverside Hall');
  await save('guide', 'An event with a list');
  await press('An event with a list');
  await issueFromList();
  await save('event-import', 'Rita Alves');
  await press('Issue passes');
  await page.getByText('Issued 5 passes').waitFor();
  await press('Close');
  const [zoe, sean, sam] = await openWithPasses(station);
  for (const code of [zoe, sean, sam, zoe]) {
    await station.scan(code);
    await result(station);
  }
  await press('Find');
  await page.getByRole('searchbox').fill('smith');
  await save('event-find', 'sam.smith@');
  await page.goto(station.url('log'));
  await save('log', 'Already used');
}

async function desk(station: RunningStation) {
  await page.getByLabel('Venue name').fill('Northside food bank');
  await press('A desk that serves');
  await issueFromList();
  await press('Issue passes');
  await page.getByText('Issued 5 passes').waitFor();
  await press('Close');
  await page.getByText('Know a person again by').waitFor();
  const [zoe] = await openWithPasses(station);
  for (const name of [undefined, 'desk-again']) {
    await station.scan(zoe);
    await result(station, name);
  }
}

async function age(station: RunningStation) {
  const { codes } = await testIssuer().pass({ person: samplePerson });
  await press('An age check');
  await save('issuer', 'One issuer');
  await typeAsScanner(page, codes[0].text);
  await page.getByLabel('Name on the door screen').fill('City registry');
  await press('Trust this issuer');
  await press('Use these rules');
  await press('Open the door with no PIN');
  await page.getByText('Show your ticket').waitFor();
  await station.scan(codes[0].text);
  await result(station, 'age-no-photo');
}

try {
  await at({ demo: true }, demo);
  for (const job of [event, desk, age]) await at({ firstRun: true }, job);
} finally {
  await browser.close();
}
