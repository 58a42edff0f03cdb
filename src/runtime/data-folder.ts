import { randomUUID } from 'node:crypto';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { z } from 'zod';
import type { JsonObject } from '../base/json.ts';
import { openAdmissions } from '../people/admissions.ts';
import { openAuditLog } from './audit-log.ts';
import { openDatabase, transact } from '../db/database.ts';
import { openSecrets } from '../db/secrets.ts';
import { openSettings } from '../db/settings.ts';
import type { StationOptions } from './options.ts';
import { openStationKey } from './station-key.ts';

/** The same folder in both hosts. */
export function defaultDataDir(): string {
  const { LINTEL_DATA, APPDATA, XDG_DATA_HOME } = process.env;
  if (LINTEL_DATA) return LINTEL_DATA;
  if (process.platform === 'win32') return join(APPDATA ?? homedir(), 'Lintel', 'station');
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Application Support', 'Lintel', 'station');
  return join(XDG_DATA_HOME ?? join(homedir(), '.local', 'share'), 'lintel');
}

export type DataFolder = ReturnType<typeof openDataFolder>;

/** A station's stored state with nothing running. Commands open it while the station does. */
export function openDataFolder(options: Pick<StationOptions, 'dataDir' | 'clock' | 'desktop'>) {
  const { dataDir, clock = () => new Date() } = options;
  const db = openDatabase(dataDir);
  const settings = openSettings(db);
  const secrets = openSecrets(db, dataDir, options.desktop?.keyProtector);
  const storedId = settings.define('station-id', z.string().optional());
  const stationId =
    storedId.get() ??
    transact(db, () => {
      const id = storedId.get() ?? randomUUID();
      storedId.set(id);
      return id;
    });
  const log = openAuditLog(db, stationId, clock);
  const logged = <T>(action: string, details: JsonObject, change: () => T): T =>
    transact(db, () => {
      const result = change();
      log.append({ kind: 'operator', action, details });
      return result;
    });

  return {
    dataDir,
    db,
    clock,
    stationId,
    settings,
    secrets,
    log,
    admissions: openAdmissions(db),
    stationKey: openStationKey(secrets),
    /** Makes an operator's change and its log entry together: both are stored, or neither. */
    logged,
    /** Only for the way out of the kiosk, which the operator needs most when the disk is full. */
    loggedIfPossible(action: string, change: () => void = () => undefined): boolean {
      try {
        logged(action, {}, change);
        return true;
      } catch {
        return false;
      }
    },
    close(): void {
      db.close();
    },
  };
}
