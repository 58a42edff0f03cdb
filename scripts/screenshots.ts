// Makes the pictures under docs/images from the built demo: `npm run build && node scripts/screenshots.ts`.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { chromium } from '@playwright/test';
import { PNG } from 'pngjs';
import { browserOptions } from '../tests/e2e/support/browser.ts';
import { resultOn } from '../tests/e2e/support/page.ts';
import { launchStation } from '../tests/e2e/support/station.ts';

const station = await launchStation({ demo: true });
const browser = await chromium.launch(browserOptions('--disable-lcd-text'));
const page = await browser.newPage({ viewport: { width: 1280, height: 720 }, locale: 'en-GB' });

async function save(name: string) {
  await page.evaluate(() => document.fonts.ready);
  const picture = PNG.sync.read(await page.screenshot({ animations: 'disabled' }));
  // Flat colour packs best with no filter and no alpha.
  const packed = PNG.sync.write(picture, { colorType: 2, filterType: 0, deflateStrategy: 0 });
  writeFileSync(join(import.meta.dirname, '../docs/images', `${name}.png`), packed);
}

async function saveScreen(screen: string, shown: string | RegExp, name = screen) {
  await page.goto(station.url(screen));
  await page.getByText(shown).first().waitFor();
  await save(name);
}

const lastId = () => station.events.findLast(({ event }) => event === 'check-in').id;

async function saveResult(visitor: string, channel: string, name: string) {
  await station.call('demo.send', { visitor, channel });
  await resultOn(page).waitFor();
  await station.call('door.hold', { id: lastId() });
  await save(name);
  if (visitor === 'check') await station.call('door.decide', { id: lastId(), decision: 'accept' });
  await station.call('door.dismiss', { id: lastId() });
  await resultOn(page).waitFor({ state: 'detached' });
}

try {
  await page.goto(station.url('door'));
  for (const name of ['Online QR code', 'Bluetooth QR code']) await page.getByRole('img', { name }).waitFor();
  await save('door');
  await saveResult('valid', 'online', 'accepted');
  await saveResult('check', 'qr', 'check');
  await saveResult('revoked', 'qr', 'rejected');
  await saveScreen('guide', 'Venue name');
  await station.call('lock.setPin', { pin: '4821' });
  await saveScreen('readiness', 'is free for the log');
  await saveScreen('log', 'Revoked');
} finally {
  await browser.close();
  await station.stop();
}
