import { existsSync } from 'node:fs';
import { Problem } from '../encoding/problem.ts';
import type { DataFolder } from '../station/data-folder.ts';
import { dataDirOf, withDataFolder } from './common.ts';

/** A mistyped folder must not pass for an empty log that is in order. */
export async function withExistingStation<T>(options: { data?: string }, work: (folder: DataFolder) => T | Promise<T>) {
  const dataDir = await dataDirOf(options);
  if (!existsSync((await import('../store/database.ts')).databasePath(dataDir))) {
    throw new Problem('bad-input', `There is no station in ${dataDir}. Name its data folder with --data.`);
  }
  return withDataFolder(options, work);
}
