import type { WebPreferences } from 'electron';
import type { ElectronApi } from './electron-api.ts';

export interface Confinement {
  /** Every window must be made with these. */
  webPreferences: WebPreferences;
  allow(consoleUrl: string): void;
}

/** Confines every page to the console that `allow` names. */
export function lockDown({ app, session }: ElectronApi): Confinement {
  let origin = '';
  const isConsole = (url = '') => URL.parse(url)?.origin === origin;
  // With no `persist:` in its name it lives in memory, so no face reaches a cache on disk.
  const pages = session.fromPartition('console', { cache: false });

  pages.setPermissionCheckHandler(
    (_contents, permission, from, { mediaType }) => permission === 'media' && mediaType === 'video' && isConsole(from),
  );
  pages.setPermissionRequestHandler((_contents, permission, answer, details) => {
    const mediaTypes = 'mediaTypes' in details ? details.mediaTypes?.join() : undefined;
    answer(permission === 'media' && mediaTypes === 'video' && isConsole(details.requestingUrl));
  });
  pages.webRequest.onBeforeRequest(({ url }, answer) =>
    answer({ cancel: !isConsole(url) && !url.startsWith('data:') }),
  );
  // The spell checker would download its dictionaries.
  pages.setSpellCheckerEnabled(false);

  app.on('web-contents-created', (_event, contents) => {
    contents.setWindowOpenHandler(() => ({ action: 'deny' }));
    contents.on('will-attach-webview', (event) => event.preventDefault());
    contents.on('will-redirect', (event) => event.preventDefault());
    contents.on('will-frame-navigate', (event) => {
      if (!event.isMainFrame || event.url.split('#')[0] !== `${origin}/`) event.preventDefault();
    });
  });

  const webPreferences: WebPreferences = {
    session: pages,
    sandbox: true,
    contextIsolation: true,
    nodeIntegration: false,
    devTools: !app.isPackaged,
    spellcheck: false,
    // A door must scan and sound when nobody has touched it, and behind another window too.
    autoplayPolicy: 'no-user-gesture-required',
    backgroundThrottling: false,
  };
  return { webPreferences, allow: (consoleUrl: string) => void (origin = new URL(consoleUrl).origin) };
}
