import type { Command } from 'commander';
import type { Finding } from '../../station/doctor.ts';
import { dataDirOf, dataOption, jsonOption, print, printJson } from '../common.ts';

const marks = { good: 'ok', neutral: 'note', warn: 'warn', bad: 'FAIL' };
const titles: Record<Finding['check'], string> = {
  bluetooth: 'Bluetooth',
  'second-adapter': 'Second adapter',
  clock: 'Clock',
  'data-folder': 'Data folder',
  disk: 'Disk',
};

function printFinding({ tone, check, message, remedy, detail }: Finding): void {
  const more = [detail, remedy].flatMap((line) => (line ? `      ${line}` : []));
  print(`${marks[tone].padEnd(6)}${titles[check]}: ${message}`, ...more);
}

async function doctor(flags: { data?: string; radio?: string; json?: boolean }): Promise<void> {
  const { examine } = await import('../../station/doctor.ts');
  const checks = await examine(await dataDirOf(flags), flags.radio);
  const ok = checks.every(({ tone }) => tone !== 'bad');
  if (flags.json) printJson({ ok, checks });
  else checks.forEach(printFinding);
  if (!ok) process.exitCode = 1;
}

export function register(program: Command): void {
  program
    .command('doctor')
    .description('check Bluetooth, the clock and the data folder; exit 1 if one of them fails')
    .addOption(dataOption())
    .option('--radio <radio>', "the adapter to check, in place of the station's")
    .addOption(jsonOption())
    .action(doctor);
}
