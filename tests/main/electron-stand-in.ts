// Electron's API as its source says that it behaves, the awkward parts included.
import { EventEmitter } from 'node:events';
import { vi } from 'vitest';
import { scratchFolder } from '../support/station.ts';

const emitter = <Members>(members: Members) => Object.assign(new EventEmitter(), members);

/** `keyring`: `works`, `refuses`, or `absent`, where Linux uses a fixed key and says nothing. */
function safeStorageOf(keyring: string, backend: string) {
  const answer = () => {
    if (keyring === 'refuses') throw new Error('Error while encrypting the text provided to safeStorage.');
  };
  return {
    getSelectedStorageBackend: () => backend,
    isAsyncEncryptionAvailable: async () => true,
    encryptStringAsync: vi.fn(async (text: string) => {
      answer();
      return Buffer.concat([Buffer.from(keyring === 'absent' ? 'v10' : 'v11'), Buffer.from(text).reverse()]);
    }),
    async decryptStringAsync(sealed: Buffer) {
      answer();
      return { result: String(Buffer.from(sealed.subarray(3)).reverse()) };
    },
  };
}

/** `presses`, `files` and `answers` are what the operator does with each dialog, file dialog and passphrase page. */
export function electronStandIn({
  keyring = 'works',
  backend = 'gnome_libsecret',
  first = true,
  presses = [],
  files = [],
  answers = [],
  onLoad = async () => {},
} = {}) {
  const [windows, displays, appData] = [[], [{ id: 1 }], scratchFolder()];
  const switches = new Map(process.argv.map((word) => word.slice(2).split('=')));
  const beforeReady = (change) => {
    if (app.ready) throw new Error('This has no effect once the app is ready.');
    change();
  };
  const app = emitter({
    isPackaged: true,
    paths: { appData },
    commandLine: {
      hasSwitch: (name) => switches.has(name),
      appendSwitch: (name, value) => beforeReady(() => switches.set(name, value)),
    },
    requestSingleInstanceLock: () => first,
    releaseSingleInstanceLock: vi.fn(),
    // The zygote has already started without a sandbox, and can make no window that needs one.
    enableSandbox: vi.fn(() => beforeReady(() => (app.windowsStayWhite = switches.delete('no-sandbox')))),
    whenReady: async () => void (app.ready = true),
    getPath: (name) => app.paths[name],
    setPath: (name, path) => beforeReady(() => (app.paths[name] = path)),
    /** Windows' command line, for which Electron quotes each argument. */
    setLoginItemSettings: ({ args }) =>
      (app.atLogin = args.map((word) => `"${word.replaceAll('"', '\\"')}"`).join(' ')),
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
      webContents: emitter({
        setWindowOpenHandler: vi.fn(),
        forcefullyCrashRenderer: vi.fn(),
        executeJavaScript: async () => answers.shift() ?? null,
      }),
      loadURL: vi.fn((url) => onLoad(url, switches)),
      setKiosk: (on: boolean) => (window.kiosk = on),
      isKiosk: () => window.kiosk,
      removeMenu: vi.fn(),
      destroy: vi.fn(() => {
        window.emit('closed');
        if (windows.every((each) => each.isDestroyed()) && !app.emit('window-all-closed')) app.quit();
      }),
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
    dialog: {
      showErrorBox: vi.fn(),
      showMessageBox: vi.fn(async ({ buttons, cancelId }) => ({
        response: buttons && presses.length ? buttons.indexOf(presses.shift()) : cancelId,
      })),
      showOpenDialog: async () => ({ filePaths: files.splice(0, 1) }),
    },
    Menu: { setApplicationMenu: vi.fn(), buildFromTemplate: vi.fn() },
    powerSaveBlocker: { start: vi.fn() },
    safeStorage: safeStorageOf(keyring, backend),
    screen: emitter({ getDisplayMatching: () => displays[0], getAllDisplays: () => displays }),
    session: { fromPartition: () => pages },
  };
  return { electron, pages, windows, displays, appData };
}
