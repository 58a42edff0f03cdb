import { z } from 'zod';
import { Problem } from '../base/problem.ts';
import { pinSchema } from './lock.ts';
import { preferenceFields } from '../runtime/preferences.ts';
import { readiness } from './readiness.ts';
import { passesTurnedAway } from './rules-readiness.ts';
import { parsePolicy } from '../policy/schema.ts';
import type { Station } from './station.ts';
import { setTlsAuthorities, tlsAuthorityNames } from './tls-authorities.ts';
import { doorOperation, fileInput, noInput, operation } from '../runtime/operation.ts';

function desktopOf({ options: { desktop, demo } }: Station, instead: string) {
  if (desktop && !demo) return desktop;
  throw new Problem('bad-input', demo ? 'The demo cannot do this.' : `Only the desktop app does this. ${instead}`);
}

export const stationOperations = (station: Station) => ({
  'station.about': operation(noInput, () => ({
    id: station.stationId,
    fingerprint: station.stationKey().fingerprint,
    dataDir: station.dataDir,
  })),
  'station.readiness': operation(noInput, () => readiness(station)),
  'station.tryPasses': operation(z.object({ policy: z.unknown() }), async ({ policy }) => ({
    trouble: await passesTurnedAway(station, parsePolicy(policy)),
  })),
  'station.changePreferences': operation(preferenceFields.partial(), (changes) => {
    station.preferences.change(changes);
    station.announce();
  }),
  'station.leaveKiosk': operation(noInput, () => {
    station.loggedIfPossible('kiosk-left');
    station.options.desktop?.leaveKiosk();
  }),
  'station.quit': operation(noInput, () => {
    station.loggedIfPossible('quit');
    station.options.desktop?.quit();
  }),
  'station.restore': operation(noInput, () =>
    desktopOf(station, 'Close Lintel and run lintel restore FILE.').restore(),
  ),
  'station.tlsAuthorities': operation(noInput, () => tlsAuthorityNames(station.dataDir)),
  'station.setTlsAuthorities': operation(z.object({ file: fileInput.optional() }), ({ file }) => {
    desktopOf(station, 'Set NODE_EXTRA_CA_CERTS.');
    setTlsAuthorities(station, file);
  }),
  'lock.recover': doorOperation(z.object({ code: z.string().max(64), pin: pinSchema }), ({ code, pin }) =>
    station.lock.recover(code, pin),
  ),
  'lock.unlock': doorOperation(z.object({ pin: z.string().max(64) }), ({ pin }) => station.lock.unlock(pin)),
  'lock.lock': doorOperation(noInput, () => station.lock.lock()),
  /** Sent on the operator's keys and clicks. Other calls do not delay the re-lock, since screens poll. */
  'lock.touch': operation(noInput, () => station.lock.touch()),
  'lock.setPin': operation(z.object({ pin: pinSchema }), ({ pin }) => station.lock.setPin(pin)),
});
