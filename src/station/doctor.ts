// What `lintel doctor` looks at. It creates no data folder, takes no adapter from a running station, and gives
// back the one that it tries.
import { accessSync, constants, existsSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { codeOf, Problem } from '../base/problem.ts';
import { firstState, startRadio } from '../radio/radio.ts';
import { parseRadioSpec, type Adapter } from '../radio/spec.ts';
import { surveyAdapters } from '../radio/survey.ts';
import { databasePath, storageCause } from '../db/database.ts';
import { lockDataFolder } from '../db/instance-lock.ts';
import { bluetoothDefaults, storedBluetoothSettings } from '../channels/tuvali/settings.ts';
import { openDataFolder } from '../runtime/data-folder.ts';
import { describeFailure } from '../runtime/failure.ts';
import { clockHealth, diskHealth, type Health } from './health.ts';

export interface Finding extends Health {
  check: 'bluetooth' | 'second-adapter' | 'clock' | 'data-folder' | 'disk';
  code?: string;
  detail?: string;
}

interface Folder {
  health: Health;
  /** The folder itself or, until it is made, the nearest one above it. */
  existing?: string;
  radio?: string;
  latestEntry?: Date;
  inUse?: boolean;
}

const otherUsers = 0o077;

function isInUse(dataDir: string): boolean {
  try {
    lockDataFolder(dataDir)();
    return false;
  } catch (error) {
    if (codeOf(error) === 'already-running') return true;
    throw error;
  }
}

function inspectNewFolder(dataDir: string): Folder {
  let existing = dataDir;
  while (!existsSync(existing) && existing !== dirname(existing)) existing = dirname(existing);
  try {
    accessSync(`${existing}/.`, constants.W_OK);
  } catch (error) {
    throw new Problem('storage', `The data folder ${dataDir} cannot be made: ${storageCause(error)}.`);
  }
  return { existing, health: { tone: 'good', message: `${dataDir} will be set up at the first start.` } };
}

function inspectFolder(dataDir: string): Folder {
  if (!existsSync(databasePath(dataDir))) return inspectNewFolder(dataDir);
  const folder = openDataFolder({ dataDir });
  try {
    if (folder.db.pragma('quick_check(1)', { simple: true }) !== 'ok') {
      throw new Problem('storage', `The database in ${dataDir} is damaged. Restore a backup.`);
    }
    const isOpenToOthers = process.platform !== 'win32' && (statSync(dataDir).mode & otherUsers) !== 0;
    return {
      existing: dataDir,
      radio: storedBluetoothSettings(folder).get().radio,
      latestEntry: folder.log.latestTime(),
      inUse: isInUse(dataDir),
      health: isOpenToOthers
        ? { tone: 'warn', message: `Other users can look into ${dataDir}.`, remedy: 'Close it with chmod 700.' }
        : { tone: 'good', message: `${dataDir} can be written, and its database is intact.` },
    };
  } finally {
    folder.close();
  }
}

/** What could serve in place of an adapter that is missing or of no use. */
async function alternatives(): Promise<string[]> {
  const { adapters, dongleNeeded } = await surveyAdapters();
  const found = adapters.map(({ name, radio }) => `${name} (${radio})`).join(', ');
  return [dongleNeeded, found && `Plugged in: ${found}.`].flatMap((sentence) => sentence || []);
}

async function tryAdapter(adapter: Adapter | undefined, stationRuns = false): Promise<Omit<Finding, 'check'>> {
  const radio = startRadio(adapter);
  const state = await firstState(radio).finally(() => radio.close());
  if (state.status === 'ready') return { tone: 'good', message: `${state.adapter} is ready.` };
  const { code, cause, remedy, detail } = state.problem;
  if (code === 'adapter-busy' && stationRuns) {
    return {
      tone: 'neutral',
      code,
      message: 'The station is running and may hold the adapter: see its Bluetooth screen.',
    };
  }
  const advice = code === 'no-adapter' || code === 'adapter-unsupported' ? await alternatives() : [];
  const tone = code === 'radio-off' ? 'neutral' : 'bad';
  return { tone, code, message: cause, remedy: [remedy, ...advice].join(' '), detail };
}

export async function examine(dataDir: string, radio?: string): Promise<Finding[]> {
  let folder: Folder;
  try {
    folder = inspectFolder(dataDir);
  } catch (error) {
    folder = { health: { tone: 'bad', message: describeFailure(error).message } };
  }
  const [first, second] = parseRadioSpec(radio ?? folder.radio ?? bluetoothDefaults.radio);
  const findings: Finding[] = [{ check: 'bluetooth', ...(await tryAdapter(first, folder.inUse)) }];
  if (second) {
    const found = await tryAdapter(second, folder.inUse);
    // `auto` asks for a second adapter only if there is one.
    if (second.kind !== 'auto' || found.tone === 'good') findings.push({ check: 'second-adapter', ...found });
  }
  findings.push({ check: 'clock', ...clockHealth(new Date(), folder.latestEntry) });
  findings.push({ check: 'data-folder', ...folder.health });
  if (folder.existing) findings.push({ check: 'disk', ...diskHealth(folder.existing) });
  return findings;
}
