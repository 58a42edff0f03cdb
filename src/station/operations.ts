import { z } from 'zod';
import { pinSchema } from './lock.ts';
import { preferenceFields } from '../runtime/preferences.ts';
import { readiness } from './readiness.ts';
import type { Station } from './station.ts';
import { doorOperation, noInput, operation } from '../runtime/operation.ts';

export const stationOperations = (station: Station) => ({
  'station.about': operation(noInput, () => ({
    id: station.stationId,
    fingerprint: station.stationKey().fingerprint,
    dataDir: station.dataDir,
  })),
  'station.readiness': operation(noInput, () => readiness(station)),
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
  'lock.unlock': doorOperation(z.object({ pin: z.string().max(64) }), ({ pin }) => station.lock.unlock(pin)),
  'lock.lock': doorOperation(noInput, () => station.lock.lock()),
  /** Sent on the operator's keys and clicks. Other calls do not delay the re-lock, since screens poll. */
  'lock.touch': operation(noInput, () => station.lock.touch()),
  'lock.setPin': operation(z.object({ pin: pinSchema }), ({ pin }) => station.lock.setPin(pin)),
});
