import { EventEmitter, once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { generateSigningKey } from '../crypto/signing-key.ts';
import type { StationEvent } from '../runtime/events.ts';
import type { Desktop } from '../runtime/options.ts';
import { startAllDayHost } from '../server/all-day-host.ts';
import type { Host } from '../server/host.ts';
import { createDemoIssuers } from '../wallet/demo/issuers.ts';
import type { VisitorId } from '../wallet/demo/state.ts';

export interface TestDoor {
  host: Host;
  /** For the checks' own files. */
  folder: string;
  /** A console operation. */
  call(name: string, input: object): Promise<Response>;
  /** The file that a console operation offers. */
  download(name: string, input: object): Promise<Buffer>;
  postToApi(path: string, body: string, type: string): Promise<Response>;
  passOf(visitor: VisitorId): Promise<{ code: string; credential: object }>;
  /** The check-in that `present` leads to. A wallet that is turned away throws, which is no fault then. */
  checkInAfter(present: () => Promise<unknown>): Promise<CheckIn>;
}
type CheckIn = Extract<StationEvent, { event: 'check-in' }>;

const patienceMs = 60_000;

/** The demo's station: a folder that is thrown away, invented visitors, virtual Bluetooth, and loopback alone. */
export async function openTestDoor(folder: string, desktop?: Desktop): Promise<TestDoor> {
  const events = new EventEmitter();
  const issuers = createDemoIssuers(() => new Date());
  const host = await startAllDayHost({
    dataDir: folder,
    demo: true,
    host: '127.0.0.1',
    port: 0,
    extraTrust: issuers.trusted,
    desktop,
    onEvent: (event) => void events.emit(event.event, event),
  });
  const { origin, hash } = new URL(host.consoleUrl);

  async function request(path: string, init?: RequestInit): Promise<Response> {
    const response = await fetch(new URL(path, origin), init);
    if (!response.ok) throw new Error(`The station answered ${response.status}: ${await response.text()}`);
    return response;
  }
  const post = (path: string, token: string, body: string, type = 'application/json') =>
    request(path, { method: 'POST', headers: { authorization: `Bearer ${token}`, 'content-type': type }, body });
  const call = (name: string, input: object) =>
    post(`/api/${name}`, hash.replace('#secret=', ''), JSON.stringify(input));

  return {
    host,
    folder,
    call,
    passOf: (visitor: VisitorId) => issuers.sign(visitor, generateSigningKey('EdDSA').publicKey),
    postToApi: (path: string, body: string, type: string) => post(path, host.apiToken, body, type),
    async download(name: string, input: object): Promise<Buffer> {
      const { url } = (await (await call(name, input)).json()) as { url: string };
      return Buffer.from(await (await request(url)).arrayBuffer());
    },
    async checkInAfter(present: () => Promise<unknown>): Promise<CheckIn> {
      const heard = once(events, 'check-in') as Promise<[CheckIn]>;
      const presented = present().then(
        () => sleep(patienceMs, new Error('Nothing reached the door.'), { ref: false }),
        (error: unknown) => sleep(500, error),
      );
      const failed = presented.then((error) => Promise.reject(error as Error));
      const [checkIn] = await Promise.race([heard, failed]);
      return checkIn;
    },
  };
}
