import type { Command } from 'commander';
import { dataOption } from '../common.ts';
import { openStation } from '../open-station.ts';
import { addStationOptions, readStationOptions, type StationFlags } from '../station-options.ts';

export function register(program: Command): void {
  const command = program.command('start').description('open the station in a window (the default command)');
  addStationOptions(command.addOption(dataOption())).action(async (flags: StationFlags) => {
    await openStation(await readStationOptions(flags));
  });
}
