import type { Command } from 'commander';
import { codeOf, Problem } from '../../base/problem.ts';
import { serviceSocket } from '../../radio/locate.ts';
import { formatDevice, parseRadioSpec } from '../../radio/spec.ts';
import { jsonOption, report, untilInterrupted, warn } from '../common.ts';

async function lend(flags: { radio: string; socket?: string; json?: boolean }): Promise<void> {
  const interrupted = untilInterrupted();
  const [device, another] = parseRadioSpec(flags.radio);
  if (!device || device.kind === 'auto' || another) {
    throw new Problem('bad-input', 'A radio service lends one adapter. Name it, as in --radio hci:0.');
  }
  const socket = flags.socket ?? (device.kind === 'hci' ? serviceSocket(device.index) : undefined);
  if (!socket) throw new Problem('bad-input', 'Say where the station reaches this adapter, with --socket PATH.');

  const { startRadioService } = await import('../../radio/service.ts');
  const service = await startRadioService(device, socket).catch((error: unknown) => {
    if (!/^(EACCES|ENOENT)$/.test(codeOf(error) ?? '')) throw error;
    throw new Problem(
      'bad-input',
      `The socket ${socket} cannot be made: its folder is missing or closed to this user. The unit lintel-radio@.service makes it.`,
    );
  });
  const radio = formatDevice(device);
  report(
    flags,
    { event: 'ready', radio, socket },
    `Lending ${radio}. A station reaches it with --radio socket:${socket}`,
  );

  const lost = await Promise.race([service.lost, interrupted]);
  if (lost) warn(`lintel: ${lost.cause} (${lost.detail})`);
  await service.close();
  // An adapter's driver cannot be closed, and would keep the process alive.
  process.exit(lost ? 1 : 0);
}

export function register(program: Command): void {
  program
    .command('radio')
    .description('lend a Bluetooth adapter to a station that has no privileges')
    .option('--radio <radio>', 'hci:N, uart:PORT, usb:VID:PID or socket:PATH', 'hci:0')
    .option('--socket <path>', 'where to listen; for hci:N, /run/lintel-radio-N/hci.sock by default')
    .addOption(jsonOption())
    .action(lend);
}
