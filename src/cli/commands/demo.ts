import type { Command } from 'commander';
import { dataDirOf } from '../common.ts';
import { openStation } from '../open-station.ts';

export function register(program: Command): void {
  program
    .command('demo')
    .description('try Lintel with sample visitors; nothing is kept')
    // The demo puts a throw-away folder in the place of this one.
    .action(async () => openStation({ dataDir: await dataDirOf({}), demo: true }));
}
