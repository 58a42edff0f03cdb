// The folders in which restores have set aside earlier databases. They hold personal data like any other.
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { databasePath } from './database.ts';

export const replacedPrefix = 'replaced-';

export const replacedFolders = (dataDir: string) =>
  readdirSync(dataDir, { withFileTypes: true })
    .filter((entry) => entry.isDirectory() && entry.name.startsWith(replacedPrefix))
    .map(({ name }) => join(dataDir, name))
    .filter((path) => existsSync(databasePath(path)));

export const describeUnreached = (path: string) =>
  `Personal data could not be erased in ${path}, which a restore set aside. Delete that folder.`;
