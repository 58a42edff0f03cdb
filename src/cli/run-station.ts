import type { HostOptions } from '../server/host.ts';
import type { StationEvent } from '../runtime/events.ts';
import { startAllDayHost } from '../server/all-day-host.ts';
import { print, printJson, untilInterrupted } from './common.ts';

function printInWords(event: StationEvent): void {
  const mode = 'mode' in event && event.mode ? `  (${event.mode})` : '';
  const time = new Date().toTimeString().slice(0, 8) + mode;
  if (event.event === 'check-in') {
    print(`${time}  ${event.verdict.decision}  ${event.channel}  ${event.verdict.reasons[0]?.message ?? ''}`.trimEnd());
  }
  if (event.event === 'settled') print(`${time}  ${event.decision}  after a check by the attendant`);
  if (event.event === 'paired') print(`${time}  paired with ${event.displayName}`);
  if (event.event === 'hub') print(`${time}  hub ${event.state}`);
}

/** With no window, until interrupted. */
export async function runStation(options: HostOptions, json = false): Promise<void> {
  const interrupted = untilInterrupted();
  const tell = json ? printJson : printInWords;
  // `ready` is always the first line.
  let early: StationEvent[] | undefined = [];
  const host = await startAllDayHost({ ...options, onEvent: (event) => (early ? early.push(event) : tell(event)) });
  const { consoleUrl, walletUrl, apiUrl, apiToken } = host;
  const running = `${options.demo ? 'The Lintel demo' : 'Lintel'} is running. Stop it with Ctrl+C.`;
  if (json) printJson({ event: 'ready', consoleUrl, walletUrl, apiUrl, apiToken });
  else print(running, `Door and console: ${consoleUrl}`, `Wallets: ${walletUrl}`);
  for (const event of early) tell(event);
  early = undefined;
  await interrupted;
  await host.close();
}
