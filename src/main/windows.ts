import type { BrowserWindow, BrowserWindowConstructorOptions, WebPreferences } from 'electron';
import type { Preferences } from '../runtime/preferences.ts';
import type { ElectronApi } from './electron-api.ts';

type WindowPreferences = Pick<Preferences, 'kiosk' | 'visitorDisplay'>;

export interface Windows {
  follow(preferences: WindowPreferences): void;
  /** Until `resumeKiosk`, or until kiosk mode is switched off and on. */
  leaveKiosk(): void;
  resumeKiosk(): void;
  close(): void;
  raise(): void;
}

const reloadMs = 1000;
/** Chromium's code for a load that another one replaced. */
const aborted = -3;

/** The attendant's window and, where there is a second display, the visitor's. */
export function openWindows(electron: ElectronApi, consoleUrl: string, webPreferences: WebPreferences): Windows {
  const { app, Menu, screen } = electron;
  let preferences: WindowPreferences = { kiosk: false, visitorDisplay: false };
  let kioskLeft = false;
  let visitor: { window: BrowserWindow; displayId: number } | undefined;

  function open(url: string, options: BrowserWindowConstructorOptions): BrowserWindow {
    const window = new electron.BrowserWindow({
      title: 'Lintel',
      backgroundColor: '#121417',
      ...options,
      webPreferences,
    });
    // A failed load is answered where `did-fail-load` reports it.
    const load = () => void (window.isDestroyed() || window.loadURL(url).catch(() => undefined));
    window.webContents.on('render-process-gone', () => setTimeout(load, reloadMs));
    window.webContents.on('did-fail-load', (_event, code) => code !== aborted && setTimeout(load, reloadMs));
    window.webContents.on('unresponsive', () => window.webContents.forcefullyCrashRenderer());
    load();
    return window;
  }

  const main = open(consoleUrl, { width: 1280, height: 800 });
  const inKiosk = () => preferences.kiosk && !kioskLeft;

  function arrange(): void {
    if (main.isDestroyed()) return;
    if (main.isKiosk() !== inKiosk()) main.setKiosk(inKiosk());
    // The default menu reloads, quits and opens developer tools. macOS needs one for copy and paste to work.
    const roles = inKiosk() ? (['editMenu'] as const) : (['appMenu', 'editMenu'] as const);
    Menu.setApplicationMenu(
      process.platform === 'darwin' ? Menu.buildFromTemplate(roles.map((role) => ({ role }))) : null,
    );

    const own = screen.getDisplayMatching(main.getBounds());
    const other = preferences.visitorDisplay ? screen.getAllDisplays().find(({ id }) => id !== own.id) : undefined;
    if (other?.id === visitor?.displayId) return;
    visitor?.window.destroy();
    visitor = other && {
      displayId: other.id,
      window: open(`${consoleUrl}&view=visitor`, { ...other.bounds, fullscreen: true, frame: false }),
    };
    visitor?.window.on('close', (event) => event.preventDefault());
    // A keyboard scanner types into the window that has the focus.
    visitor?.window.on('focus', () => main.focus());
    main.focus();
  }

  main.on('close', (event) => {
    event.preventDefault();
    if (!inKiosk()) app.quit();
  });
  screen.on('display-added', arrange);
  screen.on('display-removed', arrange);

  function setKioskLeft(left: boolean): void {
    kioskLeft = left;
    arrange();
  }

  return {
    follow(next: WindowPreferences): void {
      const stillLeft = kioskLeft && next.kiosk;
      preferences = next;
      setKioskLeft(stillLeft);
    },
    leaveKiosk: () => setKioskLeft(true),
    resumeKiosk: () => setKioskLeft(false),
    close(): void {
      for (const window of [visitor?.window, main]) if (window && !window.isDestroyed()) window.destroy();
    },
    raise(): void {
      if (main.isDestroyed()) return;
      if (main.isMinimized()) main.restore();
      main.focus();
    },
  };
}
