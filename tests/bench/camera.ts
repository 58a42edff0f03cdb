// From the first frame that shows a visitor's code to the result on screen, with the built station and real Chromium.
import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import { chromium } from '@playwright/test';
import { browserOptions } from '../e2e/support/browser.ts';
import { cameraArgs } from '../e2e/support/camera.ts';
import { map, signClaim169 } from '../support/issuers/cbor.ts';
import { markerStep, writeClip } from './clip.ts';
import { median, percentile, rounded } from './figures.ts';
import { inScratch, issuerKey } from './running.ts';

const codeOf = (visitor: number) =>
  signClaim169(issuerKey, { attributes: map([4, `Visitor ${visitor}`], [19, randomBytes(820)]) });

/** In the page: notes in `window.visits` when each code came into view, and when its acceptance was painted. */
function watchVisits(step: number) {
  const visits = (window.visits = []);
  async function follow(track) {
    const frames = new MediaStreamTrackProcessor({ track }).readable;
    const corner = new Uint8Array(16);
    let inView;
    for await (const frame of frames) {
      const at = performance.now();
      await frame.copyTo(corner, { rect: { x: 2, y: 2, width: 2, height: 2 } });
      frame.close();
      const visitor = Math.round(corner[0] / step);
      if (visitor && inView === 0) visits.push({ visitor, at });
      inView = visitor;
    }
  }
  const open = navigator.mediaDevices.getUserMedia.bind(navigator.mediaDevices);
  navigator.mediaDevices.getUserMedia = async (wanted) => {
    const stream = await open(wanted);
    void follow(stream.getVideoTracks()[0].clone());
    return stream;
  };
  new MutationObserver(() => {
    const text = document.querySelector('[data-testid=result][data-decision=accept]')?.textContent ?? '';
    const visit = visits.findLast(({ visitor }) => text.includes(`Visitor ${visitor}`));
    if (visit) requestAnimationFrame(() => setTimeout(() => (visit.ms ??= performance.now() - visit.at)));
  }).observe(document, { childList: true, subtree: true, characterData: true });
}

/** Four visitors go round. Each result is dismissed once it has been painted. */
export const measureCamera = (count = 20) =>
  inScratch(async (folder, start) => {
    const clip = join(folder, 'clip.y4m');
    writeClip(clip, [1, 2, 3, 4].map(codeOf));
    const station = await start('door');
    await station.call('station.changePreferences', { guideDone: true, camera: true });
    const browser = await chromium.launch(browserOptions(...cameraArgs(clip)));
    async function dismissResults() {
      for (;;) {
        const { id } = await station.next('check-in');
        setTimeout(() => station.call('door.dismiss', { id }).catch(() => undefined), 300);
      }
    }
    // Ends with the station.
    dismissResults().catch(() => undefined);
    try {
      const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
      await page.addInitScript(watchVisits, markerStep);
      await page.goto(`${station.consoleUrl}&screen=door`);
      // The first comes while the page is still loading, and the last has only just arrived.
      await page.waitForFunction((all) => window.visits.length >= all, count + 2, { polling: 500, timeout: 90_000 });
      const times = (await page.evaluate(() => window.visits)).slice(1, count + 1).map(({ ms }) => ms ?? Infinity);
      return {
        medianMs: rounded(median(times)),
        p95Ms: rounded(percentile(times, 0.95)),
        readWithinASecond: `${times.filter((ms) => ms <= 1000).length} of ${times.length}`,
      };
    } finally {
      await browser.close();
    }
  });
