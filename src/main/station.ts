import { keyProtectionOf, openKeyProtector } from '../db/master-key.ts';
import type { Desktop } from '../runtime/options.ts';
import { startAllDayHost } from '../server/all-day-host.ts';
import type { Host, HostOptions } from '../server/host.ts';
import { removePinIfAsked } from '../station/remove-pin.ts';
import { applyTlsAuthorities } from '../station/tls-authorities.ts';
import { desktopServices } from './desktop-services.ts';
import type { ElectronApi } from './electron-api.ts';
import { hasKeychain, systemKeychain } from './keychain.ts';
import type { Confinement } from './lock-down.ts';
import { setStartAtLogin } from './start-at-login.ts';
import { openWindows, type Windows } from './windows.ts';

/** Every check-in is on disk before it is shown, so a part that hangs in closing is not worth a longer wait. */
const longestCloseMs = 10_000;

export interface OpenStation {
  host: Host;
  windows: Windows;
  /** Never rejects, and gives up on a station that hangs. */
  close(): Promise<unknown>;
}

async function keyProtectorFor(electron: ElectronApi, { demo, dataDir }: HostOptions) {
  const isOfUse = !demo && (hasKeychain(electron) || keyProtectionOf(dataDir) === 'system');
  return isOfUse ? openKeyProtector(dataDir, systemKeychain(electron)) : undefined;
}

/** The station and its windows, which follow its settings. */
export async function openStation(
  electron: ElectronApi,
  options: HostOptions,
  pages: Confinement,
  restore: () => void,
): Promise<OpenStation> {
  const desktop: Desktop = {
    ...desktopServices(electron),
    keyProtector: await keyProtectorFor(electron, options),
    leaveKiosk: () => windows.leaveKiosk(),
    restore,
  };
  applyTlsAuthorities(options.dataDir);
  const host = await startAllDayHost({ ...options, desktop });
  removePinIfAsked(host.station);
  pages.allow(host.consoleUrl);
  const windows = openWindows(electron, host.consoleUrl, pages.webPreferences);
  electron.app.on('second-instance', () => windows.raise());
  electron.powerSaveBlocker.start('prevent-display-sleep');

  let startAtLogin = false;
  let locked = true;
  host.station.topics.subscribe((update) => {
    if (update.topic === 'lock') {
      if (update.value.locked && !locked) windows.resumeKiosk();
      locked = update.value.locked;
    }
    if (update.topic !== 'station') return;
    const { preferences } = update.value;
    windows.follow(preferences);
    if (preferences.startAtLogin === startAtLogin || options.demo) return;
    startAtLogin = preferences.startAtLogin;
    setStartAtLogin(electron, startAtLogin, options.dataDir);
  });

  let closing: Promise<unknown> | undefined;
  return {
    host,
    windows,
    close: () =>
      (closing ??= Promise.race([
        host.close().catch(() => undefined),
        new Promise((resolve) => setTimeout(resolve, longestCloseMs)),
      ])),
  };
}
