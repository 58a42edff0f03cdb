import { existsSync } from 'node:fs';
import { Problem } from '../base/problem.ts';
import type { DataFolder } from '../runtime/data-folder.ts';
import { dataDirOf, warn, withDataFolder } from './common.ts';

const hasStation = async (dataDir: string) => existsSync((await import('../db/database.ts')).databasePath(dataDir));

/** For commands that may be a station's first, where a mistyped folder would otherwise go unnoticed. */
export async function warnOfNewStation({ data }: { data?: string }): Promise<void> {
  if (data !== undefined && !(await hasStation(data))) warn(`There was no station in ${data}, so this is a new one.`);
}

/** A mistyped folder must not pass for an empty log that is in order. */
export async function withExistingStation<T>(options: { data?: string }, work: (folder: DataFolder) => T | Promise<T>) {
  const dataDir = await dataDirOf(options);
  if (!(await hasStation(dataDir))) {
    throw new Problem('bad-input', `There is no station in ${dataDir}. Name its data folder with --data.`);
  }
  return withDataFolder(options, work);
}
