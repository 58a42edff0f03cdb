// src/main against a stand-in for Electron, with the real station. tests/e2e/electron.spec.ts runs Electron itself.
import { X509Certificate } from 'node:crypto';
import type { EventEmitter } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { getCACertificates, setDefaultCACertificates } from 'node:tls';
import { setFlagsFromString } from 'node:v8';
import { expect, it, vi } from 'vitest';
import { openIssuer } from '../../src/passes/issuer/issuer.ts';
import { scratchFolder } from '../support/station.ts';
import { launch, setOnProcess } from './launch.ts';

vi.mock('node:v8', async (original) => ({ ...(await original()), setFlagsFromString: vi.fn() }));
vi.mock('../../src/credentials/threads/pool.ts', () => import('../support/inline-verifier.ts'));

function isPrevented(target: EventEmitter, name: string, details = {}) {
  const event = { ...details, preventDefault: vi.fn() };
  target.emit(name, event);
  return event.preventDefault.mock.calls.length > 0;
}

it('confines its window to the console, with the camera as the only permission', async () => {
  const { app, host, pages, windows, powerSaveBlocker } = await launch();
  const [{ options, webContents, loadURL }] = windows;
  const home = new URL('/', host.consoleUrl).href;
  expect(loadURL).toHaveBeenCalledWith(host.consoleUrl);
  expect(app.enableSandbox).toHaveBeenCalled();
  expect(setFlagsFromString).toHaveBeenCalledWith(expect.stringContaining('--semi-space-growth-factor=1'));
  expect(powerSaveBlocker.start).toHaveBeenCalledWith('prevent-display-sleep');
  expect(options.webPreferences).toMatchObject({
    session: pages,
    sandbox: true,
    contextIsolation: true,
    nodeIntegration: false,
    devTools: false,
  });
  expect(webContents.setWindowOpenHandler.mock.calls[0][0]({ url: home })).toEqual({ action: 'deny' });
  for (const name of ['will-attach-webview', 'will-redirect']) expect(isPrevented(webContents, name)).toBe(true);

  const [[onRequest]] = pages.webRequest.onBeforeRequest.mock.calls;
  const [[askPermission]] = pages.setPermissionRequestHandler.mock.calls;
  const [[hasPermission]] = pages.setPermissionCheckHandler.mock.calls;
  const answer = vi.fn();
  for (const url of [home, 'https://example.org/', 'file:///tmp/pass.html', 'http://127.0.0.1:1/']) {
    const own = url === home;
    expect(isPrevented(webContents, 'will-frame-navigate', { url, isMainFrame: true })).toBe(!own);
    onRequest({ url }, answer);
    expect(answer).toHaveBeenLastCalledWith({ cancel: !own });
    for (const [permission, ...mediaTypes] of [
      ['media', 'video'],
      ['media', 'audio'],
      ['display-capture', 'video'],
      ['geolocation'],
    ]) {
      const allowed = own && permission === 'media' && mediaTypes[0] === 'video';
      askPermission(webContents, permission, answer, { requestingUrl: url, mediaTypes });
      expect(answer).toHaveBeenLastCalledWith(allowed);
      expect(hasPermission(webContents, permission, url, { mediaType: mediaTypes[0] })).toBe(allowed);
    }
  }
});

it('leaves the kiosk only with the PIN, and returns to it when locked', async () => {
  const { app, call, windows } = await launch();
  const [window] = windows;
  await call('station.changePreferences', { kiosk: true });
  await call('lock.setPin', { pin: '2468' });
  await call('lock.lock');
  expect([window.kiosk, isPrevented(window, 'close')]).toEqual([true, true]);
  for (const name of ['station.leaveKiosk', 'station.quit'])
    await expect(call(name)).rejects.toMatchObject({ code: 'locked' });
  expect(app.quit).not.toHaveBeenCalled();
  await call('lock.unlock', { pin: '2468' });
  await call('station.leaveKiosk');
  expect(window.kiosk).toBe(false);
  await call('lock.lock');
  expect(window.kiosk).toBe(true);
});

it('loads a crashed page again, follows a second display, and closes the station before it quits', async () => {
  const { app, call, windows, displays, screen, dataDir } = await launch();
  windows[0].webContents.emit('render-process-gone');
  await vi.waitFor(() => expect(windows[0].loadURL).toHaveBeenCalledTimes(2), 30_000);

  await call('station.changePreferences', { visitorDisplay: true });
  displays.push({ id: 2 });
  screen.emit('display-added');
  expect(windows[1].loadURL.mock.calls[0][0]).toMatch(/&view=visitor$/);
  displays.pop();
  screen.emit('display-removed');
  expect(windows[1].isDestroyed()).toBe(true);

  expect(isPrevented(app, 'before-quit')).toBe(true);
  await vi.waitFor(() => expect(app.exit).toHaveBeenCalledWith(0), 30_000);
  expect(existsSync(join(dataDir, 'lintel.db-wal'))).toBe(false);
});

it.runIf(process.platform === 'linux')('starts at login, on X11', async () => {
  const { call, appData } = await launch({ dataDir: join(scratchFolder(), '100% $door') });
  const entry = join(appData, 'autostart/lintel.desktop');
  await call('station.changePreferences', { startAtLogin: true });
  expect(readFileSync(entry, 'utf8')).toContain('/100%% \\\\$door"\n');
  expect(readFileSync(entry, 'utf8')).toContain('"--ozone-platform=x11"');
  await call('station.changePreferences', { startAtLogin: false });
  expect(existsSync(entry)).toBe(false);
});

it('gives Windows a login command that names its data folder', async () => {
  setOnProcess('platform', 'win32');
  const { app, call, dataDir } = await launch({ dataDir: join(scratchFolder(), 'north gate') });
  await call('station.changePreferences', { startAtLogin: true });
  expect(app.atLogin).toBe(`"--data=${dataDir}"`);
});

it('shows its window when it is started with no sandbox, and says so', async () => {
  const { app, call } = await launch({ words: ['--no-sandbox'] });
  expect(app.windowsStayWhite).toBeFalsy();
  expect(await call('station.readiness')).toContainEqual(expect.objectContaining({ title: 'Sandbox', tone: 'warn' }));
});

it('believes an imported HTTPS authority, also after a restart, until it is removed', async () => {
  const pem = new X509Certificate(openIssuer().rootCertificate).toString();
  const isBelieved = () => getCACertificates('default').some((each) => each.trim() === pem.trim());
  const { call, dataDir, quit } = await launch();
  await expect(call('station.setTlsAuthorities', { file: btoa('a letter') })).rejects.toThrow('no PEM or DER');
  await call('station.setTlsAuthorities', { file: btoa(pem.replaceAll('\n', '\r\n')) });
  expect(isBelieved()).toBe(true);
  await quit();
  setDefaultCACertificates([]);
  const again = await launch({ dataDir });
  expect(isBelieved()).toBe(true);
  await again.call('station.setTlsAuthorities', {});
  expect([isBelieved(), getCACertificates('default').length > 100]).toEqual([false, true]);
});

it('runs once, and says why when it cannot start', async () => {
  const { dataDir } = await launch();
  const second = await launch({ dataDir, first: false });
  expect([second.windows, second.app.exit.mock.calls]).toEqual([[], [[0]]]);
  const beside = await launch({ dataDir });
  expect(beside.dialog.showMessageBox.mock.calls[0][0].detail).toContain('already running');
  expect(beside.app.exit).toHaveBeenCalledWith(1);
});
