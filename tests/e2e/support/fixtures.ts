import { test as base, expect, type BrowserContext } from '@playwright/test';
import { launchStation, type RunningStation, type StationSetup } from './station.ts';

export { expect };
export { expectAccessible, readQrCode, resultOn, savedFile, typeAsScanner } from './page.ts';

interface Fixtures {
  /** How `station` starts: `test.use({ setup: { demo: true } })`. */
  setup: StationSetup;
  station: RunningStation;
  /** For a station whose options are known only inside the test, or a second one. */
  launch: (setup?: StationSetup) => Promise<RunningStation>;
}

/** Collects what no page may ever do: throw, break its content security policy, or call another machine. */
function watchForFaults(context: BrowserContext): string[] {
  const faults = [];
  context.on('weberror', (fault) => faults.push(fault.error().stack));
  context.on('console', (message) => {
    if (/Content Security Policy/i.test(message.text())) faults.push(message.text());
  });
  context.on('request', (request) => {
    const { protocol, hostname } = new URL(request.url());
    if (protocol.startsWith('http') && hostname !== '127.0.0.1') faults.push(`Asked for ${request.url()}`);
  });
  return faults;
}

export const test = base.extend<Fixtures>({
  setup: [{}, { option: true }],
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
  launch: async ({}, use) => {
    const stations: RunningStation[] = [];
    await use(async (setup) => {
      const station = await launchStation(setup);
      stations.push(station);
      return station;
    });
    await Promise.all(stations.map((station) => station.stop()));
  },
  station: async ({ launch, setup }, use) => use(await launch(setup)),
  context: async ({ context }, use) => {
    const faults = watchForFaults(context);
    await use(context);
    expect(faults).toEqual([]);
  },
});
