import type { Page } from '@playwright/test';
import { languages } from '../../src/renderer/languages/language.ts';
import { expect, expectAccessible, readQrCode, resultOn, test } from './support/fixtures.ts';
import { codes, trustArgs, venueId } from './support/venue.ts';

test.use({ setup: { args: trustArgs }, reducedMotion: 'reduce' });

const sizes = [
  { width: 3840, height: 2160 },
  { width: 720, height: 1280 },
  { width: 1280, height: 720 },
];

/** Only colours differ in the dark. */
async function expectAccessibleInBothThemes(page: Page) {
  await expectAccessible(page);
  await page.emulateMedia({ colorScheme: 'dark' });
  await expectAccessible(page, ['color-contrast', 'link-in-text-block']);
  await page.emulateMedia({ colorScheme: 'light' });
}

const overflowOf = (page: Page, selector: string) =>
  page.locator(selector).evaluate((box) => [box.scrollWidth - box.clientWidth, box.scrollHeight - box.clientHeight]);

test('axe finds nothing on any console screen, and each fits a portrait display', async ({ page, station }) => {
  const { draft } = await station.call('trust.gather', { address: venueId });
  await station.call('trust.add', { draft, name: 'Town library', types: [] });
  await station.scan(await codes.expired('For The Log'));
  await page.goto(station.url('readiness'));
  const links = page.getByRole('navigation').getByRole('link');
  await expect(links).toHaveCount(11);

  for (const link of await links.all()) {
    await test.step(await link.innerText(), async () => {
      await link.click();
      await expect(link).toHaveAttribute('aria-current', 'page');
      await expect(page.locator('.card').first()).toBeVisible();
      await expectAccessibleInBothThemes(page);
      await page.setViewportSize(sizes[1]);
      expect.soft((await overflowOf(page, 'html'))[0]).toBe(0);
      await page.setViewportSize(sizes[2]);
    });
  }
});

test('the door speaks five languages, passes axe, and fits from 720p to 4K', async ({ page, station }) => {
  await page.goto(station.url('door'));
  await expect(page.getByRole('img', { name: 'Online QR code' })).toBeVisible();
  await expectAccessibleInBothThemes(page);

  for (const size of sizes) {
    await page.setViewportSize(size);
    await expect.poll(() => overflowOf(page, '.door-ready')).toEqual([0, 0]);
    expect(await readQrCode(page.getByRole('img', { name: 'Online QR code' }))).toMatch(/^openid4vp:/);
  }

  const expired = await codes.expired('Late Comer');
  for (const { code, name, words, reasons } of [languages.fr, languages.es, languages.hi, languages.ar]) {
    await test.step(name, async () => {
      await page.getByRole('button', { name }).click();
      await expect(page.getByRole('heading', { name: words.welcome })).toBeVisible();
      await expect(page.getByText(words.translationNote)).toBeVisible();
      await expect(page.getByRole('main')).toHaveAttribute('lang', code);
      await station.scan(expired);
      await expect(resultOn(page)).toContainText(reasons.expired);
      await page.getByRole('button', { name: words.next }).click();
    });
  }

  const { words } = languages.ar;
  await expect(page.getByRole('main')).toHaveCSS('direction', 'rtl');
  const loadedFonts = await page.evaluate(async () =>
    [...(await document.fonts.ready)].filter(({ status }) => status === 'loaded').map(({ family }) => family),
  );
  expect(loadedFonts).toEqual(expect.arrayContaining(['Inter', 'Noto Sans Arabic', 'Noto Sans Devanagari']));

  await test.step('each result, with a very long name', async () => {
    await station.scan(await codes.toCheck('Wolfeschlegelsteinhausenbergerdorff '.repeat(8)));
    await expect(resultOn(page)).toContainText(words.decisions.review);
    for (const size of sizes) {
      await page.setViewportSize(size);
      await expect.poll(() => overflowOf(page, '.result-body')).toEqual([0, 0]);
    }
    await expectAccessible(page);

    await page.keyboard.press('ArrowLeft');
    await page.getByRole('button', { name: words.override }).click();
    await expect(page.getByRole('dialog')).toBeVisible();
    await expectAccessibleInBothThemes(page);
    await page.getByRole('button', { name: words.close }).click();
    await expectAccessible(page);

    await station.scan(await codes.valid('Amara Okafor', { withFace: true }));
    await station.call('door.hold', { id: station.events.findLast(({ event }) => event === 'check-in').id });
    await expect(resultOn(page)).toContainText(words.decisions.accept);
    await expectAccessible(page);
  });
});
