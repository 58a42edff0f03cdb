import type { Command } from 'commander';
import { removePin } from '../../station/remove-pin.ts';
import { dataOption, print } from '../common.ts';
import { withExistingStation } from '../existing-station.ts';

export function register(program: Command): void {
  program
    .command('pin')
    .description("the operator's PIN")
    .command('remove')
    .description('remove a lost PIN; the log records it')
    .addOption(dataOption())
    .action(async (flags: { data?: string }) => {
      await withExistingStation(flags, removePin);
      print('The PIN is removed. Set a new one under Settings.');
    });
}
