// The longer measurements, on the built station: all of them, or those named on the command line.
import { join } from 'node:path';

process.env.LINTEL_BIN ??= join(import.meta.dirname, '../../out/main/cli/launcher.js');

const measures = {
  start: async () => (await import('./start.ts')).measureStart(),
  paint: async () => (await import('./paint.ts')).measurePaint(),
  camera: async () => (await import('./camera.ts')).measureCamera(),
  'guest-list': async () => (await import('./guest-list.ts')).measureGuestList(),
  'trust-list': async () => (await import('./trust-list.ts')).measureTrustList(),
  post: async () => (await import('./stall.ts')).measurePostStall(),
  shapes: async () => (await import('./stall.ts')).measureShapeStall(),
  api: async () => (await import('./stall.ts')).measureApiStall(),
  import: async () => (await import('./stall.ts')).measureImportStall(),
  workbook: async () => (await import('./stall.ts')).measureWorkbookStall(),
  pack: async () => (await import('./stall.ts')).measurePackStall(),
  refresh: async () => (await import('./stall.ts')).measureRefreshStall(),
  'list-refresh': async () => (await import('./stall.ts')).measureListRefreshStall(),
  hub: async () => (await import('./hub.ts')).measureHub(),
  'hub-full': async () => (await import('./hub.ts')).measureHub({ isFull: true }),
  people: async () => (await import('./people.ts')).measurePeople(),
  'log-size': async () => (await import('./log-size.ts')).measureLogSize(),
  soak: async () => (await import('./soak.ts')).measureSoak(),
};

const named = process.argv.slice(2);
for (const name of named.length > 0 ? named : Object.keys(measures)) {
  if (!Object.hasOwn(measures, name)) throw new Error(`The measures are ${Object.keys(measures).join(', ')}.`);
  console.log(name);
  console.dir(await measures[name](), { depth: null, breakLength: 120 });
}
