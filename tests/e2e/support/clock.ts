// Loaded into a station's process, whose time then runs ahead by the milliseconds in a file.
import { readFileSync } from 'node:fs';

const realNow = Date.now;
const now = () => realNow() + Number(readFileSync(process.env.CLOCK_OFFSET_FILE, 'utf8'));

Date.now = now;
globalThis.Date = new Proxy(Date, {
  construct: (real, given, target) => Reflect.construct(real, given.length ? given : [now()], target),
});
