import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { startHost, type HostOptions } from '../../src/server/host.ts';
import { consoleClient } from './console-client.ts';

export function scratchFolder(atEnd = onTestFinished) {
  const path = mkdtempSync(join(tmpdir(), 'lintel-test-'));
  atEnd(() => rmSync(path, { recursive: true, force: true }));
  return path;
}

/** A whole station in this process, on loopback and with no radio unless asked. It stops when the test ends. */
export async function testStation(options: Partial<HostOptions> = {}, atEnd = onTestFinished) {
  const events = [];
  const host = await startHost({
    host: '127.0.0.1',
    port: 0,
    radio: 'off',
    ...options,
    dataDir: options.dataDir ?? scratchFolder(atEnd),
    onEvent(event) {
      events.push(event);
      options.onEvent?.(event);
    },
  });
  let closing;
  const close = () => (closing ??= host.close());
  atEnd(close);
  const entries = () =>
    host.station.db
      .prepare('SELECT body FROM audit ORDER BY seq')
      .pluck()
      .all()
      .map((body) => JSON.parse(body));
  return { ...host, close, events, entries, call: consoleClient(host.consoleUrl) };
}
