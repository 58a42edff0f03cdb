// One virtual Low Energy controller: its state, and its answers to HCI commands.
import {
  COMMAND,
  commandComplete,
  EVENT,
  eventPacket,
  handleAt,
  LE_EVENT,
  ROLE,
  STATUS,
  uint16,
} from '../hci/packets.ts';

export interface Controller {
  address: Buffer;
  toHost(packet: Buffer): void;
  links: Map<number, LinkEnd>;
  advertising: boolean;
  scanning: boolean;
  /** The address that it is trying to connect to. */
  target: Buffer | undefined;
  /** Each with its length byte. */
  advertisement: number[];
  scanResponse: number[];
}

export interface LinkEnd {
  role: keyof typeof ROLE;
  peer: Controller;
  peerHandle: number;
  /** The fragments so far of the L2CAP packet that the host is sending. */
  partial: Buffer;
}

const ACL_BUFFERS = 8;
const BLUETOOTH_5_0 = 9;

const idle = () => ({ advertising: false, scanning: false, target: undefined, advertisement: [0], scanResponse: [0] });

export function createController(address: Buffer, toHost: (packet: Buffer) => void): Controller {
  return { address, toHost, links: new Map(), ...idle() };
}

function connectionEvent(status: number, handle: number, role: number, peer: Buffer): Buffer {
  const intervalLatencyTimeout = [...uint16(24), ...uint16(0), ...uint16(200)];
  return eventPacket(EVENT.le, [
    LE_EVENT.connected,
    status,
    ...uint16(handle),
    role,
    0,
    ...peer,
    ...intervalLatencyTimeout,
    0,
  ]);
}

function freeHandle({ links }: Controller): number {
  let handle = 0;
  while (links.has(handle)) handle++;
  return handle;
}

export function link(central: Controller, peripheral: Controller): void {
  const [near, far] = [freeHandle(central), freeHandle(peripheral)];
  central.links.set(near, { role: 'central', peer: peripheral, peerHandle: far, partial: Buffer.alloc(0) });
  peripheral.links.set(far, { role: 'peripheral', peer: central, peerHandle: near, partial: Buffer.alloc(0) });
  central.target = undefined;
  peripheral.advertising = false;
  peripheral.toHost(connectionEvent(STATUS.success, far, ROLE.peripheral, central.address));
  central.toHost(connectionEvent(STATUS.success, near, ROLE.central, peripheral.address));
}

const disconnectionEvent = (handle: number, reason: number) =>
  eventPacket(EVENT.disconnected, [STATUS.success, ...uint16(handle), reason]);

/** Ends a link, and tells the peer's host why. */
function unlink(controller: Controller, handle: number, reason: number): void {
  const end = controller.links.get(handle);
  if (!end) return;
  controller.links.delete(handle);
  end.peer.links.delete(end.peerHandle);
  end.peer.toHost(disconnectionEvent(end.peerHandle, reason));
}

export function loseLinks(controller: Controller): void {
  for (const handle of controller.links.keys()) {
    unlink(controller, handle, STATUS.supervisionTimeout);
    controller.toHost(disconnectionEvent(handle, STATUS.supervisionTimeout));
  }
}

export function reset(controller: Controller): void {
  for (const handle of controller.links.keys()) unlink(controller, handle, STATUS.supervisionTimeout);
  Object.assign(controller, idle());
}

/** Gives the events that answer the command. */
export function runCommand(controller: Controller, packet: Buffer, air: { aclBytes: number; rssi: number }): Buffer[] {
  const opcode = packet.readUInt16LE(1);
  const parameters = packet.subarray(4);
  const complete = (...result: number[]) => [commandComplete(opcode, result)];
  const ok = (...result: number[]) => complete(STATUS.success, ...result);
  const pending = (status: number) => [eventPacket(EVENT.commandStatus, [status, 1, ...uint16(opcode)])];
  const withLength = () => [...parameters.subarray(0, parameters.readUInt8(0) + 1)];

  switch (opcode) {
    case COMMAND.reset:
      reset(controller);
      return ok();
    case COMMAND.setEventMask:
    case COMMAND.setLeEventMask:
    case COMMAND.writeLeHostSupport:
      return ok();
    case COMMAND.readLeHostSupport:
      return ok(1, 0);
    case COMMAND.readVersion:
      return ok(BLUETOOTH_5_0, 0, 0, BLUETOOTH_5_0, 0xff, 0xff, 0, 0);
    case COMMAND.readAddress:
      return ok(...controller.address);
    case COMMAND.readRssi:
      return ok(...parameters.subarray(0, 2), air.rssi & 0xff);
    case COMMAND.readLeBufferSize:
      return ok(...uint16(air.aclBytes), ACL_BUFFERS);
    case COMMAND.readLeFeatures:
      return ok(...Buffer.alloc(8));
    // As on real controllers, parameters cannot change while they are in use.
    case COMMAND.setAdvertisingParameters:
      return controller.advertising ? complete(STATUS.disallowed) : ok();
    case COMMAND.setScanParameters:
      return controller.scanning ? complete(STATUS.disallowed) : ok();
    case COMMAND.setAdvertisingData:
      controller.advertisement = withLength();
      return ok();
    case COMMAND.setScanResponse:
      controller.scanResponse = withLength();
      return ok();
    case COMMAND.setAdvertisingEnable:
      if (controller.advertising && parameters[0] === 1) return complete(STATUS.disallowed);
      controller.advertising = parameters[0] === 1;
      return ok();
    case COMMAND.setScanEnable:
      controller.scanning = parameters[0] === 1;
      return ok();
    case COMMAND.connect:
      if (controller.target) return pending(STATUS.disallowed);
      controller.target = Buffer.from(parameters.subarray(6, 12));
      return pending(STATUS.success);
    case COMMAND.cancelConnect: {
      const { target } = controller;
      if (!target) return complete(STATUS.disallowed);
      controller.target = undefined;
      return [...ok(), connectionEvent(STATUS.unknownConnection, 0, ROLE.central, target)];
    }
    case COMMAND.disconnect: {
      const handle = handleAt(parameters, 0);
      if (!controller.links.has(handle)) return pending(STATUS.unknownConnection);
      unlink(controller, handle, parameters.readUInt8(2));
      return [...pending(STATUS.success), disconnectionEvent(handle, STATUS.endedLocally)];
    }
    default:
      return complete(STATUS.unknownCommand);
  }
}
