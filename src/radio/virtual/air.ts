// Virtual Bluetooth for the demo and the tests. Each client of the socket gets a controller of its own, and all are
// in range of each other, so the real bleno and noble run unchanged. It has no encryption or private addresses.
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { mkdtemp, rm } from 'node:fs/promises';
import { createServer, type Socket } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ACL_HEADER_BYTES, CHANNEL, fragments } from '../hci/l2cap.ts';
import { commandComplete, EVENT, eventPacket, handleAt, LE_EVENT, PACKET, STATUS, uint16 } from '../hci/packets.ts';
import { readPackets, writePacket } from '../hci/socket.ts';
import type { AirTime } from './air-time.ts';
import { runCommand } from './commands.ts';
import { CLEAR_AIR, disturb, seededRandom, type Conditions } from './conditions.ts';
import {
  createController,
  leEvent,
  link,
  loseLink,
  loseLinks,
  MODERN_CONTROLLER,
  ownAddress,
  reset,
} from './controller.ts';
import type { Controller, ControllerModel } from './controller.ts';

export interface VirtualAir {
  /** The `--radio` value that reaches this air, for any number of stations and wallets. */
  spec: string;
  /** Replaces the conditions. What is left out is as in clear air. */
  setConditions(conditions: Partial<Conditions> & { seed?: number }): void;
  /** The kind of controller that clients get from now on. What is left out is as on a modern one. */
  setModel(model: Partial<ControllerModel>): void;
  /** The modelled air time of the link that was made last. */
  airTime(): AirTime | undefined;
  /** Every controller forgets its setup and tells its host nothing, as some do in sleep. */
  cutPower(): void;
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
const NO_OPERATION = 0x0000;
const WITHHELD_CREDIT_MS = 5;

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
  let model = MODERN_CONTROLLER;
  let latestLink: AirTime | undefined;
  let serial = 0;

  function hear(listener: Controller, advertiser: Controller): void {
    const address = ownAddress(advertiser, advertiser.advertisingAddressType);
    if (!address || (advertiser.scanning && advertiser.scansWithoutPause)) return;
    const report = (type: number, data: number[]) =>
      leEvent(LE_EVENT.advertisingReport, [1, type, ...address, ...data, conditions.rssi & 0xff]);
    if (listener.scanning) {
      listener.toHost(report(REPORT.connectable, advertiser.advertisement));
      listener.toHost(report(REPORT.scanResponse, advertiser.scanResponse));
    }
    // Two devices can have only one link between them (Core, Vol 6, Part B, §4.5).
    const linked = listener.links.values().some(({ peer }) => peer === advertiser);
    if (!listener.target?.peer.equals(address) || linked) return;
    const handle = link(listener, advertiser, listener.target);
    latestLink = listener.links.get(handle)?.airTime;
    if (conditions.failedConnections === 0) return;
    conditions = { ...conditions, failedConnections: conditions.failedConnections - 1 };
    loseLink(listener, handle, STATUS.notEstablished);
  }

  function listen(listener: Controller): void {
    for (const other of controllers.values()) if (other !== listener && other.advertising) hear(listener, other);
  }

  function carry(controller: Controller, packet: Buffer): void {
    const handle = handleAt(packet, 1);
    if (packet.length - ACL_HEADER_BYTES > aclBytes) throw new Error('The host overran an ACL buffer.');
    const end = controller.links.get(handle);
    if (!end) return;
    controller.toHost(eventPacket(EVENT.packetsCompleted, [1, ...uint16(handle), ...uint16(1)]));

    const frame = end.read(packet);
    if (!frame) return;
    const { channel } = frame;
    end.airTime.carry(end.role, frame.payload.length);
    const payload = channel === CHANNEL.att ? disturb(frame.payload, end.role, conditions, random) : frame.payload;
    if (!payload || !controller.links.has(handle)) return;
    for (const fragment of fragments(end.peerHandle, { channel, payload }, 'controller', aclBytes))
      end.peer.toHost(fragment);
  }

  function plugIn(socket: Socket): void {
    const address = Buffer.of(...uint16(++serial & 0xffff), 0, 0, 0xaa, 0);
    const controller = createController(address, (packet) => writePacket(socket, packet), model);
    let hasCredit = true;

    function command(packet: Buffer): void {
      if (!hasCredit) return;
      const events = runCommand(controller, packet, { aclBytes, rssi: conditions.rssi });
      const [answer] = events;
      if (answer && controller.model.withholdsCredit) {
        hasCredit = false;
        answer[answer[1] === EVENT.commandComplete ? 3 : 4] = 0;
        setTimeout(() => {
          hasCredit = true;
          controller.toHost(commandComplete(NO_OPERATION, []));
        }, WITHHELD_CREDIT_MS);
      }
      for (const event of events) controller.toHost(event);
      listen(controller);
    }

    controllers.set(socket, controller);
    socket.on('error', () => undefined);
    socket.on('close', () => {
      controllers.delete(socket);
      reset(controller);
    });
    readPackets(socket, (packet) => (packet[0] === PACKET.acl ? carry(controller, packet) : command(packet)));
  }

  const server = createServer(plugIn);
  await once(server.listen({ path }), 'listening');
  const advertisingEvents = setInterval(() => controllers.forEach(listen), ADVERTISING_INTERVAL_MS);

  return {
    spec: `socket:${path}`,
    setConditions({ seed = 1, ...changed }) {
      conditions = { ...CLEAR_AIR, ...changed };
      random = seededRandom(seed);
    },
    setModel: (changed) => void (model = { ...MODERN_CONTROLLER, ...changed }),
    airTime: () => latestLink,
    cutPower: () => controllers.forEach(reset),
    dropLinks: () => controllers.forEach(loseLinks),
    async close() {
      clearInterval(advertisingEvents);
      for (const socket of controllers.keys()) socket.destroy();
      await new Promise((resolve) => server.close(resolve));
      if (folder) await rm(folder, { recursive: true, force: true });
    },
  };
}
