import type { Command } from 'commander';
import { openStation } from '../open-station.ts';
import { addStationOptions, readStationOptions, type StationFlags } from '../station-options.ts';

export function register(program: Command): void {
  addStationOptions(program.command('start').description('open the station in a window (the default command)')).action(
    async (flags: StationFlags) => openStation(await readStationOptions(flags)),
  );
}
