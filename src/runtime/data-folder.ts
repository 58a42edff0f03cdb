import { randomUUID } from 'node:crypto';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { z } from 'zod';
import type { JsonObject } from '../base/json.ts';
import { openAuditLog, type AuditLog } from './audit-log.ts';
import { openDatabase, transact, type Database } from '../db/database.ts';
import { openSecrets, type Secrets } from '../db/secrets.ts';
import { openSettings, type Settings } from '../db/settings.ts';
import type { StationOptions } from './options.ts';
import { openStationKey, type StationKey } from './station-key.ts';

/** The same folder in both hosts. */
export function defaultDataDir(): string {
  const { LINTEL_DATA, APPDATA, XDG_DATA_HOME } = process.env;
  if (LINTEL_DATA) return LINTEL_DATA;
  if (process.platform === 'win32') return join(APPDATA ?? homedir(), 'Lintel', 'station');
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Application Support', 'Lintel', 'station');
  return join(XDG_DATA_HOME ?? join(homedir(), '.local', 'share'), 'lintel');
}

/** A station's stored state with nothing running. Commands open it while the station does. */
export interface DataFolder {
  dataDir: string;
  db: Database;
  clock: () => Date;
  stationId: string;
  settings: Settings;
  secrets: Secrets;
  log: AuditLog;
  stationKey: () => StationKey;
  /** Makes an operator's change and its log entry together: both are stored, or neither. */
  logged: <T>(action: string, details: JsonObject, change: () => T) => T;
  /** Only for the way out of the kiosk, which the operator needs most when the disk is full. */
  loggedIfPossible: (action: string, change?: () => void) => boolean;
  close: () => unknown;
}

export function openDataFolder(options: Pick<StationOptions, 'dataDir' | 'clock' | 'desktop'>): DataFolder {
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
    stationKey: openStationKey(secrets),
    logged,
    loggedIfPossible(action, change = () => undefined) {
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
