// Getting a door back with no terminal: after a failed start, a crash, a refusing keychain or a lost PIN.
import { spawn } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, expect, it, onTestFinished, vi } from 'vitest';
import { scratchFolder } from '../support/station.ts';
import { launch, setOnProcess } from './launch.ts';

vi.mock('../../src/credentials/threads/pool.ts', () => import('../support/inline-verifier.ts'));
vi.mock('node:child_process', async (original) => ({ ...(await original()), spawn: vi.fn(() => ({ unref() {} })) }));
beforeEach(() => void spawn.mockClear());

const passphrase = 'a long passphrase';
const restore = 'Restore from a backup';
const keyIn = (dataDir) => readFileSync(join(dataDir, 'station.key'), 'utf8');
const pagesOf = ({ windows }) => windows.at(-1).loadURL.mock.calls.map(([url]) => decodeURIComponent(url));

async function backupOf({ call, host }) {
  const file = join(scratchFolder(), 'R&D.lintel-backup');
  const { url } = await call('audit.backUp', { passphrase });
  writeFileSync(file, await (await fetch(new URL(url, host.consoleUrl))).bytes());
  return file;
}

it('starts for the first time without asking the keychain, and changes nothing if that refuses later', async () => {
  const { call, dataDir, safeStorage } = await launch({ keyring: 'refuses' });
  expect(safeStorage.encryptStringAsync).not.toHaveBeenCalled();
  await expect(call('audit.protectKey', { protection: 'system' })).rejects.toThrow('keychain refused');
  expect(keyIn(dataDir)).toMatch(/^file:/);
});

it.runIf(process.platform === 'linux')("takes Linux's fixed key for no keychain", async () => {
  const { call } = await launch({ keyring: 'absent' });
  await expect(call('audit.protectKey', { protection: 'system' })).rejects.toThrow('No keyring service');
  const without = await launch({ backend: 'basic_text' });
  expect(await without.call('audit.keeping')).toMatchObject({ keychainAvailable: false, keyProtection: 'file' });
});

it('offers a retry when the keychain refuses its key, and opens once it answers', async () => {
  const { call, dataDir, quit } = await launch();
  const { fingerprint } = await call('station.about');
  await call('audit.protectKey', { protection: 'system' });
  await quit();
  expect(keyIn(dataDir)).toMatch(/^system:/);

  const { dialog } = await launch({ dataDir, keyring: 'refuses', presses: ['Retry'] });
  expect(dialog.showMessageBox.mock.calls[0][0]).toMatchObject({
    detail: expect.stringContaining('Unlock the keychain'),
    buttons: ['Retry', restore, 'Quit'],
  });
  expect(spawn).toHaveBeenCalledOnce();
  const again = await launch({ dataDir, backend: 'basic_text' });
  expect(await again.call('station.about')).toMatchObject({ fingerprint });
});

it('on Windows, keeps a spare key until a later launch has opened the sealed one', async () => {
  setOnProcess('platform', 'win32');
  const dataDir = scratchFolder();
  const fingerprints = new Set();
  // The second launch follows a power cut, which has lost the profile's key.
  for (const keyring of ['works', 'refuses', 'works', 'works']) {
    const { call, quit } = await launch({ dataDir, keyring });
    expect(existsSync(join(dataDir, 'station.key.spare'))).toBe(false);
    fingerprints.add((await call('station.about')).fingerprint);
    if (keyring === 'works' && keyIn(dataDir).startsWith('file:'))
      await call('audit.protectKey', { protection: 'system' });
    await quit();
  }
  expect([fingerprints.size, keyIn(dataDir).slice(0, 7)]).toEqual([1, 'system:']);
});

it('restores over a damaged database, and asks again after a wrong passphrase', async () => {
  const first = await launch();
  const { dataDir } = first;
  const [file, about] = [await backupOf(first), await first.call('station.about')];
  await first.quit();
  writeFileSync(join(dataDir, 'lintel.db'), 'not a database'.repeat(500));

  const answers = [{ passphrase: 'the wrong passphrase' }, { passphrase }];
  const failed = await launch({ dataDir, presses: [restore], files: [file], answers });
  expect(pagesOf(failed)).toEqual([expect.stringContaining('R&#38;D'), expect.stringMatching(/alert">.*passphrase/)]);
  expect([spawn.mock.calls.length, failed.app.quit.mock.calls]).toEqual([1, []]);
  expect(await (await launch({ dataDir })).call('station.about')).toEqual(about);
});

it("does not let a stranger's backup replace a station that has a PIN", async () => {
  const stranger = await launch();
  const file = await backupOf(stranger);
  const { call, dataDir, quit } = await launch();
  await call('lock.setPin', { pin: '2468' });
  await call('audit.protectKey', { protection: 'system' });
  await call('lock.lock');
  await expect(call('station.restore')).rejects.toMatchObject({ code: 'locked' });
  await quit();

  const attempt = (pin) =>
    launch({ dataDir, keyring: 'refuses', presses: [restore], files: [file], answers: [{ passphrase, pin }] });
  const refused = await attempt('1357');
  expect(pagesOf(refused)[1]).toContain('That PIN is wrong.');
  expect([keyIn(dataDir).slice(0, 7), refused.app.exit.mock.calls]).toEqual(['system:', [[1]]]);
  await attempt('2468');
  expect((await (await launch({ dataDir })).call('station.about')).id).toBe(stranger.host.station.stationId);
});

it('restores from Settings, and starts again', async () => {
  const files = [];
  const running = await launch({ files, answers: [{ passphrase }] });
  files.push(await backupOf(running));
  await running.call('station.changePreferences', { venueName: 'After the backup' });
  // The station may close before it has answered.
  await running.call('station.restore').catch(() => undefined);
  await running.exited();
  expect(spawn).toHaveBeenCalledOnce();
  expect((await launch({ dataDir: running.dataDir })).host.station.preferences.get().venueName).toBe('');
});

it('restores nothing from a file dialog that was left open until the console locked', async () => {
  const file = await backupOf(await launch());
  const { call, dialog, windows, host } = await launch({ answers: [{ passphrase }] });
  await call('station.changePreferences', { kiosk: true });
  await call('lock.setPin', { pin: '2468' });
  const chosen = Promise.withResolvers();
  dialog.showOpenDialog = () => chosen.promise;
  await call('station.restore');
  await call('lock.lock');
  chosen.resolve({ filePaths: [file] });

  await vi.waitUntil(() => dialog.showMessageBox.mock.calls.length, 30_000);
  expect(dialog.showMessageBox.mock.calls[0][0].message).toContain('Nothing was restored');
  expect([windows.length, windows[0].kiosk, windows[0].isDestroyed()]).toEqual([1, true, false]);
  expect(host.station.lock.state()).toEqual({ pinSet: true, locked: true });
});

it('comes back from a crash under the same options, three times, and records no message', async () => {
  const dataDir = scratchFolder();
  let env = {};
  for (let crashes = 1; crashes <= 4; crashes++) {
    const { crash, exited, dialog } = await launch({ dataDir, env, options: { vailix: true } });
    crash(new TypeError('Amara Okafor\n    at her birthday'));
    await exited();
    expect([spawn.mock.calls.length, dialog.showMessageBox.mock.calls.length]).toEqual(
      crashes < 4 ? [crashes, 0] : [3, 1],
    );
    const { LINTEL_CRASHES, LINTEL_OPTIONS } = spawn.mock.lastCall[2].env;
    expect(JSON.parse(LINTEL_OPTIONS)).toMatchObject({ dataDir, vailix: true });
    env = { LINTEL_CRASHES };
  }
  const record = readFileSync(join(dataDir, 'crashes.log'), 'utf8');
  expect(record).toMatch(/TypeError\n {4}at .*recovery\.test/);
  expect(record).not.toMatch(/Amara|birthday/);
});

it('quits although the station hangs in closing', async () => {
  const { app, host } = await launch();
  onTestFinished(host.close);
  host.close = () => new Promise(() => {});
  vi.useFakeTimers({ toFake: ['setTimeout'] });
  app.emit('before-quit', { preventDefault() {} });
  await vi.advanceTimersByTimeAsync(10_000);
  vi.useRealTimers();
  expect(app.exit).toHaveBeenCalledWith(0);
});

it('replaces a lost PIN with its recovery code, once, and stays a locked kiosk', async () => {
  const { call, windows } = await launch();
  await expect(call('lock.recover', { code: '', pin: '1111' })).rejects.toThrow('No PIN is set');
  await call('station.changePreferences', { kiosk: true });
  const { recoveryCode } = await call('lock.setPin', { pin: '2468' });
  await call('lock.lock');
  const wrong = { code: 'pin-wrong' };
  await expect(call('lock.recover', { code: '2468', pin: '1111' })).rejects.toMatchObject(wrong);

  const handwritten = ` ${recoveryCode.toLowerCase().replaceAll('-', ' ').replaceAll('0', 'o').replaceAll('1', 'l')}`;
  expect((await call('lock.recover', { code: handwritten, pin: '1357' })).recoveryCode).not.toBe(recoveryCode);
  await expect(call('station.leaveKiosk')).rejects.toMatchObject({ code: 'locked' });
  expect(windows[0].kiosk).toBe(true);
  await call('lock.unlock', { pin: '1357' });
  await expect(call('lock.unlock', { pin: '2468' })).rejects.toMatchObject(wrong);
  const usedAgain = () => call('lock.recover', { code: recoveryCode, pin: '1111' });
  for (let tries = 0; tries < 2; tries++) await expect(usedAgain()).rejects.toMatchObject(wrong);
  await expect(usedAgain()).rejects.toMatchObject({ code: 'pin-wait' });
});

it('removes a PIN for whoever can write a word into the data folder', async () => {
  const { call, dataDir, quit } = await launch();
  await call('lock.setPin', { pin: '2468' });
  await quit();
  const request = join(dataDir, 'remove-pin.txt');
  for (const [content, pinSet] of [
    ['', true],
    [Buffer.from('\ufeffRemove\r\n', 'utf16le'), false],
  ]) {
    writeFileSync(request, content);
    const { host, quit } = await launch({ dataDir });
    expect([host.station.lock.state().pinSet, existsSync(request)]).toEqual([pinSet, pinSet]);
    await quit();
  }
});

it('takes that file with the second extension that Windows hides', async () => {
  const { call, dataDir, quit } = await launch();
  await call('lock.setPin', { pin: '2468' });
  await quit();
  writeFileSync(join(dataDir, 'remove-pin.txt.txt'), 'remove');
  expect((await launch({ dataDir })).host.station.lock.state().pinSet).toBe(false);
});

it.runIf(process.platform === 'linux')(
  'moves from Wayland to X11 where it was started without the switch',
  async () => {
    const env = { WAYLAND_DISPLAY: 'wayland-0', DISPLAY: ':0', APPIMAGE: '/apps/Lintel.AppImage' };
    expect((await launch({ env })).windows).toEqual([]);
    const [[program, words]] = spawn.mock.calls;
    expect([program, words]).toEqual([env.APPIMAGE, ['--ozone-platform=x11']]);
    expect((await launch({ env, words })).windows).toHaveLength(1);
  },
);
