// Virtual Bluetooth for the demo and the tests. Each client of the socket gets a controller of its own, and all are
// in range of each other, so the real bleno and noble run unchanged. It has no timing, encryption or private addresses.
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { mkdtemp, rm } from 'node:fs/promises';
import { createServer, type Socket } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { EVENT, eventPacket, handleAt, LE_EVENT, PACKET, uint16 } from '../hci/packets.ts';
import { readPackets, writePacket } from '../hci/socket.ts';
import { CLEAR_AIR, disturb, seededRandom, type Conditions } from './conditions.ts';
import { createController, link, loseLinks, reset, runCommand, type Controller, type LinkEnd } from './controller.ts';

export interface VirtualAir {
  /** The `--radio` value that reaches this air, for any number of stations and wallets. */
  spec: string;
  /** Replaces the conditions. What is left out is as in clear air. */
  setConditions(conditions: Partial<Conditions> & { seed?: number }): void;
  /** Ends every link, as if the phones had left. */
  dropLinks(): void;
  close(): Promise<void>;
}

export interface AirOptions {
  /** By default a socket in a private temporary folder. */
  path?: string;
  /** The size of the controllers' ACL buffers. 27 is the least that Bluetooth allows. */
  aclBytes?: number;
}

const ADVERTISING_INTERVAL_MS = 40;
const REPORT = { connectable: 0x00, scanResponse: 0x04 } as const;
const FRAGMENT = { next: 0x1000, first: 0x2000 } as const;
const L2CAP_HEADER_BYTES = 4;
const ATT_CHANNEL = 4;

async function temporarySocket(): Promise<{ path: string; folder?: string }> {
  if (process.platform === 'win32') return { path: `\\\\.\\pipe\\lintel-air-${randomUUID()}` };
  const folder = await mkdtemp(join(tmpdir(), 'lintel-air-'));
  return { path: join(folder, 'air.sock'), folder };
}

export async function startVirtualAir({ aclBytes = 251, ...options }: AirOptions = {}): Promise<VirtualAir> {
  const { path, folder } = options.path === undefined ? await temporarySocket() : { path: options.path };
  const controllers = new Map<Socket, Controller>();
  let conditions = CLEAR_AIR;
  let random = seededRandom(1);
  let serial = 0;

  function hear(listener: Controller, advertiser: Controller): void {
    const report = (type: number, data: number[]) =>
      eventPacket(EVENT.le, [
        LE_EVENT.advertisingReport,
        1,
        type,
        0,
        ...advertiser.address,
        ...data,
        conditions.rssi & 0xff,
      ]);
    if (listener.scanning) {
      listener.toHost(report(REPORT.connectable, advertiser.advertisement));
      listener.toHost(report(REPORT.scanResponse, advertiser.scanResponse));
    }
    // Two devices can have only one link between them (Core, Vol 6, Part B, §4.5).
    const linked = listener.links.values().some(({ peer }) => peer === advertiser);
    if (listener.target?.equals(advertiser.address) && !linked) link(listener, advertiser);
  }

  function listen(listener: Controller): void {
    for (const other of controllers.values()) if (other !== listener && other.advertising) hear(listener, other);
  }

  function transmit({ peer, peerHandle }: LinkEnd, channel: number, payload: Buffer): void {
    const whole = Buffer.concat([Buffer.of(...uint16(payload.length), ...uint16(channel)), payload]);
    for (let offset = 0; offset < whole.length; offset += aclBytes) {
      const fragment = whole.subarray(offset, offset + aclBytes);
      const handle = peerHandle | (offset === 0 ? FRAGMENT.first : FRAGMENT.next);
      peer.toHost(Buffer.concat([Buffer.of(PACKET.acl, ...uint16(handle), ...uint16(fragment.length)), fragment]));
    }
  }

  function carry(controller: Controller, packet: Buffer): void {
    const handle = handleAt(packet, 1);
    const fragment = packet.subarray(5);
    if (fragment.length > aclBytes) throw new Error('The host overran an ACL buffer.');
    const end = controller.links.get(handle);
    if (!end) return;
    controller.toHost(eventPacket(EVENT.packetsCompleted, [1, ...uint16(handle), ...uint16(1)]));

    const whole = Buffer.concat(packet.readUInt16LE(1) & FRAGMENT.next ? [end.partial, fragment] : [fragment]);
    end.partial = whole;
    if (whole.length < L2CAP_HEADER_BYTES || whole.length < L2CAP_HEADER_BYTES + whole.readUInt16LE(0)) return;
    const channel = whole.readUInt16LE(2);
    const sent = whole.subarray(L2CAP_HEADER_BYTES);
    const payload = channel === ATT_CHANNEL ? disturb(sent, end.role, conditions, random) : sent;
    if (payload && controller.links.has(handle)) transmit(end, channel, payload);
  }

  const server = createServer((socket) => {
    const address = Buffer.of(...uint16(++serial & 0xffff), 0, 0, 0xaa, 0);
    const controller = createController(address, (packet) => writePacket(socket, packet));
    controllers.set(socket, controller);
    socket.on('error', () => undefined);
    socket.on('close', () => {
      controllers.delete(socket);
      reset(controller);
    });
    readPackets(socket, (packet) => {
      if (packet[0] === PACKET.acl) {
        carry(controller, packet);
        return;
      }
      for (const event of runCommand(controller, packet, { aclBytes, rssi: conditions.rssi })) controller.toHost(event);
      listen(controller);
    });
  });
  await once(server.listen({ path }), 'listening');
  const advertisingEvents = setInterval(() => controllers.forEach(listen), ADVERTISING_INTERVAL_MS);

  return {
    spec: `socket:${path}`,
    setConditions({ seed = 1, ...changed }) {
      conditions = { ...CLEAR_AIR, ...changed };
      random = seededRandom(seed);
    },
    dropLinks: () => controllers.forEach(loseLinks),
    async close() {
      clearInterval(advertisingEvents);
      for (const socket of controllers.keys()) socket.destroy();
      await new Promise((resolve) => server.close(resolve));
      if (folder) await rm(folder, { recursive: true, force: true });
    },
  };
}
