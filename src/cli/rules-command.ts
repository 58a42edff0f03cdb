// What `lintel trust` and `lintel policy` share.
import type { Command, CommandOptions } from 'commander';
import type { DataFolder } from '../runtime/data-folder.ts';
import { openRules, type Rules } from '../packs/rules.ts';
import { dataOption, jsonOption, withDataFolder } from './common.ts';
import { warnOfNewStation } from './existing-station.ts';

export interface RulesFlags {
  data?: string;
  json?: boolean;
}

export const rulesCommand = (parent: Command, name: string, description: string, options?: CommandOptions) =>
  parent.command(name, options).description(description).addOption(dataOption()).addOption(jsonOption());

export async function withRules<T>(flags: RulesFlags, work: (rules: DataFolder & Rules) => T | Promise<T>) {
  await warnOfNewStation(flags);
  return withDataFolder(flags, (folder) => work({ ...folder, ...openRules(folder) }));
}
