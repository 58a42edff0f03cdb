import type { Command } from 'commander';
import type { StationEvent } from '../../station/events.ts';
import { jsonOption, print, printJson, untilInterrupted } from '../common.ts';
import { addStationOptions, readStationOptions, type StationFlags } from '../station-options.ts';

function printInWords(event: StationEvent): void {
  const time = new Date().toTimeString().slice(0, 8);
  if (event.event === 'check-in') {
    print(`${time}  ${event.verdict.decision}  ${event.channel}  ${event.verdict.reasons[0]?.message ?? ''}`.trimEnd());
  }
  if (event.event === 'settled') print(`${time}  ${event.decision}  after a check by the attendant`);
  if (event.event === 'paired') print(`${time}  paired with ${event.displayName}`);
  if (event.event === 'hub') print(`${time}  hub ${event.state}`);
}

async function serve(flags: StationFlags & { json?: boolean }): Promise<void> {
  const interrupted = untilInterrupted();
  const options = await readStationOptions(flags);
  const { startHost } = await import('../../server/host.ts');
  const tell = flags.json ? printJson : printInWords;
  // `ready` is always the first line.
  let early: StationEvent[] | undefined = [];
  const host = await startHost({ ...options, onEvent: (event) => (early ? early.push(event) : tell(event)) });
  const { consoleUrl, walletUrl, apiUrl, apiToken } = host;
  if (flags.json) printJson({ event: 'ready', consoleUrl, walletUrl, apiUrl, apiToken });
  else print('Lintel is running. Stop it with Ctrl+C.', `Door and console: ${consoleUrl}`, `Wallets: ${walletUrl}`);
  for (const event of early) tell(event);
  early = undefined;
  await interrupted;
  await host.close();
}

export function register(program: Command): void {
  addStationOptions(program.command('serve').description('run the station with no window'))
    .addOption(jsonOption())
    .action(serve);
}
