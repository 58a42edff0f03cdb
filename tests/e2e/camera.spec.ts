import { renameSync } from 'node:fs';
import { startVirtualAir } from '../../src/radio/virtual/air.ts';
import { licensingAuthority, startMdocPhone } from '../support/mdoc.ts';
import { hasVectors, readVector, vectorPath } from '../support/vectors.ts';
import { browserOptions } from './support/browser.ts';
import { cameraArgs, filmOf } from './support/camera.ts';
import { expect, resultOn, test } from './support/fixtures.ts';
import { codes, scratchFile, trustArgs } from './support/venue.ts';

const film = scratchFile('camera.y4m', '');

/** Chromium maps the film into memory, so it is replaced and never written over. */
const holdUp = (code: string) => renameSync(scratchFile('next.y4m', filmOf(code)), film);

test.use({ launchOptions: browserOptions(...cameraArgs(film)) });

test('a code held up to the camera counts once, and the camera recovers from unplugging', async ({ page, launch }) => {
  const station = await launch({ args: trustArgs });
  holdUp(await codes.valid('Held Up', { withFace: true }));
  await station.call('station.changePreferences', { camera: true });
  await page.goto(station.url('door'));

  await expect(resultOn(page)).toContainText('Accepted');
  await expect(resultOn(page)).toContainText('Held Up');
  await expect(page.getByRole('img', { name: 'The photo signed by the issuer' })).toHaveJSProperty('complete', true);

  await test.step('the door returns to ready by itself, with the code still in view', async () => {
    await expect(page.getByRole('img', { name: /camera’s picture/ })).toBeVisible();
    expect(await page.content()).not.toMatch(/Held Up|data:image/);
    expect(station.events.filter(({ event }) => event === 'check-in')).toHaveLength(1);
  });

  await test.step('unplugged, and plugged in again', async () => {
    await page
      .locator('video')
      .evaluate((video) => video.srcObject.getVideoTracks()[0].dispatchEvent(new Event('ended')));
    await expect(page.getByText('No camera is plugged in.')).toBeVisible();
    holdUp(await codes.valid('After Unplugging'));
    await page.evaluate(() => navigator.mediaDevices.dispatchEvent(new Event('devicechange')));
    await expect(resultOn(page)).toContainText('After Unplugging');
  });

  await test.step('choosing and trying a camera in the settings checks nobody in', async () => {
    await page.goto('about:blank');
    holdUp('A TRIAL');
    await page.goto(station.url('settings'));
    await expect(page.getByText('The camera read a code of 7 characters.')).toBeVisible();
    await page.getByRole('combobox', { name: 'Camera' }).selectOption({ index: 1 });
    // A reload would cut off the new decoder while it loads, which the page reports as an error.
    const again = await page.context().newPage();
    await again.goto(station.url('settings'));
    await expect(again.getByRole('combobox', { name: 'Camera' })).toHaveValue(/camera\.y4m/);
    await expect(again.getByText('The camera read a code of 7 characters.')).toBeVisible();
    expect(station.events.filter(({ event }) => event === 'check-in')).toHaveLength(2);
  });
});

test('a camera that delivers colour pixels is read too', async ({ page, launch }) => {
  const station = await launch({ args: trustArgs });
  holdUp(await codes.valid('In Colour'));
  await station.call('station.changePreferences', { camera: true });
  await page.addInitScript(() => {
    const open = navigator.mediaDevices.getUserMedia.bind(navigator.mediaDevices);
    navigator.mediaDevices.getUserMedia = async (wanted) => {
      const video = Object.assign(document.createElement('video'), { srcObject: await open(wanted), muted: true });
      await video.play();
      const canvas = Object.assign(document.createElement('canvas'), { width: 1280, height: 720 });
      setInterval(() => canvas.getContext('2d').drawImage(video, 0, 0), 100);
      return canvas.captureStream();
    };
  });
  await page.goto(station.url('door'));

  await expect(resultOn(page)).toContainText(/Accepted[^]*In Colour/);
  const format = await page.locator('video').evaluate((video) => new VideoFrame(video).format);
  expect(format).toMatch(/^(RGB|BGR)/);
});

test('a phone that is held up to the camera throughout shares its licence once', async ({ page, launch }) => {
  const [air, authority] = [await startVirtualAir(), licensingAuthority()];
  const phone = await startMdocPhone(air.spec);
  try {
    const station = await launch({ args: ['--radio', air.spec, '--key', scratchFile('iaca.pem', authority.pem)] });
    const visit = await phone.present(authority.issue(), { waits: true });
    holdUp(visit.code);
    await station.call('station.changePreferences', { camera: true });
    await page.goto(station.url('door'));

    await expect(page.getByRole('heading', { name: 'Approve on your phone' })).toBeVisible();
    visit.approve();
    await expect(resultOn(page)).toContainText(/Accepted[^]*Noor Haddad/);
    await expect(page.getByRole('img', { name: 'Bluetooth QR code' })).toBeVisible();
    expect(station.events.filter(({ event }) => event === 'check-in')).toMatchObject([{ channel: 'mdoc' }]);
  } finally {
    await phone.close();
    await air.close();
  }
});

test('a code that Inji Certify made is read by the camera, and its face shown', async ({ page, launch }) => {
  test.skip(!hasVectors, 'The vectors are absent.');
  const station = await launch({ args: ['--key', vectorPath('claim169', 'keys/certify-farmer-p256.json')] });
  holdUp(readVector('claim169', 'certify-face.txt').toString());
  await station.call('station.changePreferences', { camera: true });
  await page.goto(station.url('door'));

  await expect(resultOn(page)).toContainText('John Doe');
  const face = page.getByRole('img', { name: 'The photo signed by the issuer' });
  await expect.poll(() => face.evaluate((image) => image.naturalWidth)).toBeGreaterThan(0);
});
