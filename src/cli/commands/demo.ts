import type { Command } from 'commander';
import { jsonOption } from '../common.ts';
import { openStation } from '../open-station.ts';
import { runStation } from '../run-station.ts';
import { addStationOptions, readStationOptions, type StationFlags } from '../station-options.ts';

export function register(program: Command): void {
  addStationOptions(program.command('demo').description('try Lintel with sample visitors; nothing is kept'))
    .option('--no-window', 'only print the address')
    .addOption(jsonOption().implies({ window: false }))
    .action(async (flags: StationFlags & { window: boolean; json?: boolean }) => {
      const options = { ...(await readStationOptions(flags)), demo: true };
      await (flags.window ? openStation(options) : runStation(options, flags.json));
    });
}
