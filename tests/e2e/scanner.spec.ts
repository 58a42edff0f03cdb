import type { Page } from '@playwright/test';
import { expect, resultOn, test, typeAsScanner } from './support/fixtures.ts';
import { codes, trustArgs } from './support/venue.ts';

test.use({ setup: { args: trustArgs } });

async function expectAccepted(page: Page, name: string) {
  await expect(resultOn(page)).toContainText(name);
  await expect(resultOn(page)).toContainText('Accepted');
}

test('a keyboard scanner works under each layout, and wherever the focus is', async ({ page, station }) => {
  await page.goto(station.url('door'));
  await expect(page.getByRole('heading', { name: 'Show your ticket or ID' })).toBeVisible();

  await test.step('with a button focused, and no final Enter', async () => {
    await page.getByRole('button', { name: 'Français' }).focus();
    await typeAsScanner(page, await codes.valid('No Enter'), { enter: false });
    await expectAccepted(page, 'No Enter');
  });

  const setups = {
    'US laptop': {},
    'French laptop': { laptop: 'french' },
    'German laptop': { laptop: 'german' },
    'Cyrillic laptop': { laptop: 'russian' },
    'Caps Lock': { capsLock: true },
    'French scanner': { scanner: 'french' },
  } as const;
  for (const [name, setup] of Object.entries(setups)) {
    await test.step(name, async () => {
      await typeAsScanner(page, await codes.valid(name), setup);
      await expectAccepted(page, name);
    });
  }

  await test.step('in a text field of the console, which keeps what it held', async () => {
    await page.goto(station.url('settings'));
    await page.getByLabel('Venue name').fill('Half-typed');
    await typeAsScanner(page, await codes.valid('In A Field'));
    await expect(page.getByText('At the door: Accepted')).toBeVisible();
    await expect(page.getByText('In A Field')).toBeVisible();
    await expect(page.getByLabel('Venue name')).toHaveValue('Half-typed');
  });

  await test.step('a person’s Space still presses a button, and a trial checks nobody in', async () => {
    await page.getByRole('button', { name: 'Try a USB scanner' }).press('Space');
    await expect(page.getByText('Scan any QR code now')).toBeVisible();
    await typeAsScanner(page, ' A  TRIAL CODE');
    await expect(page.getByText('The scanner read a code of 14 characters.')).toBeVisible();
  });

  expect(station.events.filter(({ event }) => event === 'check-in')).toHaveLength(8);
});

test('a code that types tabs, spaces and line feeds cannot accept its own Check', async ({ page, station }) => {
  await page.goto(station.url('door'));
  await station.scan(await codes.toCheck('Sly Visitor'));
  const accept = page.getByRole('button', { name: 'Accept' });
  await expect(accept).toBeVisible();

  for (const hostile of ['\t\t', ' ', '\n']) {
    await typeAsScanner(page, hostile);
    await expect(accept).toBeFocused();
    // Timers fire in order, so a held press has had its turn by the end of this one.
    await page.evaluate(() => new Promise((resolve) => setTimeout(resolve, 400)));
    await expect(accept).toBeEnabled();
  }
  expect(station.events.filter(({ event }) => event === 'settled')).toEqual([]);

  await page.keyboard.press('Enter');
  await expectAccepted(page, 'Sly Visitor');
});
