import { readFileSync } from 'node:fs';
import { AxeBuilder } from '@axe-core/playwright';
import { expect, type Locator, type Page } from '@playwright/test';
import { prepareZXingModule, readBarcodes } from 'zxing-wasm/reader';
import { keystrokes, type Setup } from '../../support/keyboards.ts';

prepareZXingModule({
  overrides: { wasmBinary: readFileSync(new URL(import.meta.resolve('zxing-wasm/reader/zxing_reader.wasm'))) },
});

/** The full-screen Accepted, Rejected or Check. */
export const resultOn = (page: Page) => page.getByTestId('result');

/** Reads a QR code as a phone would: from the pixels on screen. */
export async function readQrCode(picture: Locator): Promise<string> {
  const [code] = await readBarcodes(await picture.screenshot(), { formats: ['QRCode'] });
  if (!code?.isValid) throw new Error('No QR code can be read from the screen.');
  return code.text;
}

const standards = ['wcag2a', 'wcag2aa', 'wcag21a', 'wcag21aa', 'wcag22aa', 'best-practice'];

/** Fails on any finding of axe under WCAG 2.2 AA or its best practices, or else under `rules` alone. */
export async function expectAccessible(page: Page, rules?: string[]): Promise<void> {
  // By default axe opens a second page to merge the results of frames, and there are no frames.
  const axe = new AxeBuilder({ page }).setLegacyMode().options({ resultTypes: ['violations'] });
  const { violations } = await (rules ? axe.withRules(rules) : axe.withTags(standards)).analyze();
  const findings = violations.flatMap(({ id, nodes }) =>
    nodes.map(({ html, failureSummary }) => `${id}: ${html}\n${failureSummary}`),
  );
  expect.soft(findings).toEqual([]);
}

/** The path of the file that `action` makes the browser save. */
export async function savedFile(page: Page, action: () => Promise<unknown>): Promise<string> {
  const [download] = await Promise.all([page.waitForEvent('download'), action()]);
  return download.path();
}

const shiftKey = 8;
const controlKeys = {
  '\n': { code: 'Enter', key: 'Enter', text: '\r', windowsVirtualKeyCode: 13 },
  '\t': { code: 'Tab', key: 'Tab', windowsVirtualKeyCode: 9 },
};

function keyEvent(character: string, setup: Setup) {
  if (character in controlKeys) return controlKeys[character];
  const [{ code, key, shift }] = keystrokes(character, setup);
  return { code, key, text: key.length === 1 ? key : undefined, modifiers: shift ? shiftKey : 0 };
}

/** Types through the browser's own input path, as fast as a USB scanner does. */
export async function typeAsScanner(page: Page, text: string, options: Partial<Setup> & { enter?: boolean } = {}) {
  const { enter = true, scanner = 'us', laptop = 'us', capsLock } = options;
  const keys = Array.from(enter ? `${text}\n` : text, (character) =>
    keyEvent(character, { scanner, laptop, capsLock }),
  );
  const session = await page.context().newCDPSession(page);
  // The times are given, so that a slow machine does not make the scanner look like a person.
  const start = Date.now() / 1000;
  await Promise.all(
    keys.map((key, index) =>
      session.send('Input.dispatchKeyEvent', { type: 'keyDown', timestamp: start + index / 10_000, ...key }),
    ),
  );
  await session.detach();
}
