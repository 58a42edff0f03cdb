// src/main against a stand-in for Electron, with the real station. tests/e2e/electron.spec.ts runs Electron itself.
import { EventEmitter } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished, vi } from 'vitest';
import { runDesktop } from '../../src/main/desktop.ts';
import { consoleClient } from '../support/console-client.ts';
import { scratchFolder } from '../support/station.ts';

vi.mock('../../src/credentials/threads/pool.ts', () => import('../support/inline-verifier.ts'));

const emitter = <Members>(members: Members) => Object.assign(new EventEmitter(), members);

function isPrevented(target: EventEmitter, name: string, details = {}) {
  const event = { ...details, preventDefault: vi.fn() };
  target.emit(name, event);
  return event.preventDefault.mock.calls.length > 0;
}

async function launch({ dataDir = scratchFolder(), backend = 'gnome_libsecret', first = true } = {}) {
  const [windows, displays, appData] = [[], [{ id: 1 }], scratchFolder()];
  const app = emitter({
    isPackaged: true,
    requestSingleInstanceLock: () => first,
    enableSandbox: vi.fn(),
    whenReady: async () => {},
    getPath: () => appData,
    setLoginItemSettings: vi.fn(),
    quit: vi.fn(),
    exit: vi.fn(),
  });
  const pages = {
    setPermissionCheckHandler: vi.fn(),
    setPermissionRequestHandler: vi.fn(),
    setSpellCheckerEnabled: vi.fn(),
    webRequest: { onBeforeRequest: vi.fn() },
  };
  function BrowserWindow(options) {
    const window = emitter({
      options,
      kiosk: false,
      webContents: emitter({ setWindowOpenHandler: vi.fn(), forcefullyCrashRenderer: vi.fn() }),
      loadURL: vi.fn(async () => {}),
      setKiosk: (on: boolean) => (window.kiosk = on),
      isKiosk: () => window.kiosk,
      destroy: vi.fn(),
      isDestroyed: () => window.destroy.mock.calls.length > 0,
      getBounds: () => ({}),
      focus: vi.fn(),
    });
    app.emit('web-contents-created', {}, window.webContents);
    windows.push(window);
    return window;
  }
  const electron = {
    app,
    BrowserWindow,
    dialog: { showErrorBox: vi.fn() },
    Menu: { setApplicationMenu: vi.fn(), buildFromTemplate: vi.fn() },
    powerSaveBlocker: { start: vi.fn() },
    safeStorage: {
      getSelectedStorageBackend: () => backend,
      isAsyncEncryptionAvailable: async () => true,
      encryptStringAsync: async (text: string) => Buffer.from(text).reverse(),
      decryptStringAsync: async (sealed: Buffer) => ({ result: String(Buffer.from(sealed).reverse()) }),
    },
    screen: emitter({ getDisplayMatching: () => displays[0], getAllDisplays: () => displays }),
    session: { fromPartition: () => pages },
  };
  const host = await runDesktop(electron, () => ({ dataDir, host: '127.0.0.1', port: 0, radio: 'off' }));
  onTestFinished(() => (app.exit.mock.calls.length ? undefined : host.close()));
  return {
    ...electron,
    host,
    call: host && consoleClient(host.consoleUrl),
    pages,
    windows,
    displays,
    appData,
    dataDir,
  };
}

it('confines its window to the console, with the camera as the only permission', async () => {
  const { app, host, pages, windows, powerSaveBlocker } = await launch();
  const [{ options, webContents, loadURL }] = windows;
  const home = new URL('/', host.consoleUrl).href;
  expect(loadURL).toHaveBeenCalledWith(host.consoleUrl);
  expect(app.enableSandbox).toHaveBeenCalled();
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

it.runIf(process.platform === 'linux')('starts at login, and uses only a keychain that is one', async () => {
  const { call, appData, dataDir } = await launch({ dataDir: join(scratchFolder(), '100% $door') });
  const entry = join(appData, 'autostart/lintel.desktop');
  await call('station.changePreferences', { startAtLogin: true });
  expect(readFileSync(entry, 'utf8')).toContain('/100%% \\\\$door"\n');
  await call('station.changePreferences', { startAtLogin: false });
  expect(existsSync(entry)).toBe(false);

  expect(readFileSync(join(dataDir, 'station.key'), 'utf8')).toMatch(/^system:/);
  await call('audit.protectKey', { protection: 'file' });
  expect(readFileSync(join(dataDir, 'station.key'), 'utf8')).toMatch(/^file:/);
  const without = await launch({ backend: 'basic_text' });
  expect(await without.call('audit.keeping')).toMatchObject({ keychainAvailable: false, keyProtection: 'file' });
});

it('runs once, and says why when it cannot start', async () => {
  const { dataDir } = await launch();
  const second = await launch({ dataDir, first: false });
  expect([second.windows, second.app.exit.mock.calls]).toEqual([[], [[0]]]);
  const beside = await launch({ dataDir });
  expect(beside.dialog.showErrorBox).toHaveBeenCalledWith(
    'Lintel cannot start',
    expect.stringContaining('already running'),
  );
  expect(beside.app.exit).toHaveBeenCalledWith(1);
});
