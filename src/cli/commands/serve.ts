import type { Command } from 'commander';
import { dataOption, jsonOption } from '../common.ts';
import { runStation } from '../run-station.ts';
import { addStationOptions, readStationOptions, type StationFlags } from '../station-options.ts';

export function register(program: Command): void {
  addStationOptions(program.command('serve').description('run the station with no window').addOption(dataOption()))
    .addOption(jsonOption())
    .action(async (flags: StationFlags & { json?: boolean }) =>
      runStation(await readStationOptions(flags), flags.json),
    );
}
