import { expect, type Page } from '@playwright/test';
import type { RunningStation } from './station.ts';
import { resultOn, typeAsScanner } from './page.ts';

/** Someone at the laptop, with a mouse, a keyboard and a scanner. The page itself counts their clicks. */
export async function operatorAt(page: Page, station: RunningStation) {
  await page.addInitScript(() =>
    addEventListener('pointerdown', () => (sessionStorage.clicks = Number(sessionStorage.clicks ?? 0) + 1), true),
  );
  await page.goto(station.consoleUrl);
  const press = (name: string | RegExp) => page.getByRole('button', { name }).last().click();
  const reach = (name: string) => expect(page.getByRole('heading', { name })).toBeVisible();
  await reach('What is this door for?');

  return {
    press,
    reach,
    clicks: () => page.evaluate(() => Number(sessionStorage.clicks)),
    async choose(button: string, name: string, content: string) {
      const [chooser] = await Promise.all([page.waitForEvent('filechooser'), press(button)]);
      await chooser.setFiles({ name, mimeType: 'text/plain', buffer: Buffer.from(content) });
    },
    async scanSample(code: string) {
      await expect(page.getByRole('radio', { name: 'One issuer' })).toBeVisible();
      await typeAsScanner(page, code);
    },
    async setPin() {
      await expect(page.getByLabel('New PIN')).toBeFocused();
      for (const key of [...'4821', 'Tab', ...'4821']) await page.keyboard.press(key);
      await press('Set PIN');
      await press('I have written it down');
      await reach('Show your ticket or ID');
    },
    /** Scans a code and reads the door's answer. Esc clears all but a Check. */
    async scan(code: string, answer: RegExp) {
      await typeAsScanner(page, code);
      await expect(resultOn(page)).toContainText(answer);
      if ((await resultOn(page).getAttribute('data-decision')) === 'review') return;
      await page.keyboard.press('Escape');
      await expect(resultOn(page)).toHaveCount(0);
    },
  };
}

/** A local time on a Monday at least a week away, or some days after it. */
export function fromMonday(days: number, hour: number): Date {
  const today = new Date();
  return new Date(today.getFullYear(), today.getMonth(), today.getDate() + 15 - today.getDay() + days, hour);
}
