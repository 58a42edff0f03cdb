// From a visitor's last byte to the result on screen, with the built station and real Chromium.
// The clock starts before the request is sent, so each figure is a little more than that.
import { setTimeout as sleep } from 'node:timers/promises';
import { chromium, type Browser, type Page } from '@playwright/test';
import { browserOptions } from '../e2e/support/browser.ts';
import { launchStation, type RunningStation } from '../e2e/support/station.ts';
import { codes, trustArgs, walletHolding } from '../e2e/support/venue.ts';
import { postForm, prepareOnline } from '../support/online.ts';
import { median, percentile } from './figures.ts';

/** Does the visitor's own work, such as signing, and returns what sends the result of it. */
type Visitor = (station: RunningStation) => Promise<() => Promise<unknown>>;

const online =
  (format: 'sd-jwt' | 'ldp_vc'): Visitor =>
  async ({ events }) => {
    const { uri } = events.findLast(({ event, channel }) => event === 'invitation' && channel === 'online');
    const { url, form } = await prepareOnline(uri, await walletHolding(format));
    return () => postForm(url, form);
  };

const visitors: Record<string, Visitor> = {
  'Claim 169 code': async (station) => {
    const code = await codes.valid('Amara Okafor', { withFace: true });
    return () => station.scan(code);
  },
  'SD-JWT online': online('sd-jwt'),
  'JSON-LD online': online('ldp_vc'),
};

/** Makes `window.painted` give the time of day at which the next result has been drawn. */
const watchForPaint = (page: Page) =>
  page.evaluate(() => {
    window.painted = new Promise((resolve) => {
      new MutationObserver((_, observer) => {
        const decision = document.querySelector<HTMLElement>('[data-testid=result]')?.dataset.decision;
        if (!decision) return;
        observer.disconnect();
        // A task that is queued from a frame's callback runs once that frame is painted.
        requestAnimationFrame(() => setTimeout(() => resolve({ decision, at: Date.now() })));
      }).observe(document.body, { childList: true, subtree: true });
    });
  });

async function measure(browser: Browser, visitor: Visitor, rounds: number) {
  const station = await launchStation({ args: trustArgs });
  const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
  try {
    await page.goto(station.url('door'));
    // Nobody can scan a code sooner than this after it appears.
    await sleep(2000);
    const times = [];
    for (let round = 0; round < rounds; round++) {
      await page.getByRole('img', { name: 'Online QR code' }).waitFor();
      const send = await visitor(station);
      await watchForPaint(page);
      await sleep(100);
      const start = Date.now();
      await send();
      const { decision, at } = await page.evaluate(() => window.painted);
      if (decision !== 'accept') throw new Error(`A valid visitor was given "${decision}".`);
      times.push(at - start);
      await station.call('door.dismiss', { id: station.events.findLast(({ event }) => event === 'check-in').id });
    }
    return times;
  } finally {
    await page.close();
    await station.stop();
  }
}

/** For each kind of visitor, over several starts of a new station: all check-ins, and each start's first. */
export async function measurePaint(starts = 3, rounds = 10) {
  const browser = await chromium.launch(browserOptions());
  try {
    const figures = {};
    for (const [name, visitor] of Object.entries(visitors)) {
      const runs = [];
      while (runs.length < starts) runs.push(await measure(browser, visitor, rounds));
      const [all, firsts] = [runs.flat(), runs.map(([first]) => first)];
      figures[name] = {
        medianMs: median(all),
        p95Ms: percentile(all, 0.95),
        firstMedianMs: median(firsts),
        firstWorstMs: Math.max(...firsts),
      };
    }
    return figures;
  } finally {
    await browser.close();
  }
}
