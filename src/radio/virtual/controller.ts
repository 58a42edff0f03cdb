// One virtual Low Energy controller: its state, and the links between two.
import { frameReader, type FrameReader } from '../hci/l2cap.ts';
import type { Role } from '../hci/multiplexer.ts';
import { ADDRESS_TYPE, EVENT, eventPacket, FEATURE, LE_EVENT, ROLE, STATUS, uint16 } from '../hci/packets.ts';
import { startAirTime, type AirTime } from './air-time.ts';

/** Where real controllers differ. */
export interface ControllerModel {
  features: number;
  /** Zephyr's stock firmware has none. */
  hasPublicAddress: boolean;
  /** Bluetooth 4.0 lets a controller refuse to advertise while it scans or has a link. */
  combinesStates: boolean;
  /** Each answer grants no credit, and a command that comes before the credit follows is lost. */
  withholdsCredit: boolean;
}

export const MODERN_CONTROLLER: ControllerModel = {
  features: FEATURE.dataLength | FEATURE.phy2M,
  hasPublicAddress: true,
  combinesStates: true,
  withholdsCredit: false,
};

export interface Controller extends ReturnType<typeof afterReset> {
  model: ControllerModel;
  publicAddress: Buffer;
  toHost(packet: Buffer): void;
  links: Map<number, LinkEnd>;
}

export interface LinkEnd {
  role: Role;
  peer: Controller;
  peerHandle: number;
  read: FrameReader;
  airTime: AirTime;
  /** Hears whether this end's host accepts the parameters that the peer asked for. */
  parametersAnswered?: (accepted: Buffer | undefined) => void;
}

/** An address with its type before it, as HCI carries the two. */
export type TypedAddress = Buffer;

const afterReset = () => ({
  advertising: false,
  scanning: false,
  /** Whether its scan window fills the interval, which leaves no time to advertise. */
  scansWithoutPause: false,
  randomAddress: undefined as Buffer | undefined,
  advertisingAddressType: ADDRESS_TYPE.public as number,
  /** The connection that it is trying to make. */
  target: undefined as { peer: TypedAddress; own: TypedAddress; parameters: Buffer } | undefined,
  /** Each with its length byte. */
  advertisement: [0],
  scanResponse: [0],
  leEventMask: 0x1f,
  defaultDataLength: [...uint16(27), ...uint16(328)],
});

export function createController(
  publicAddress: Buffer,
  toHost: (packet: Buffer) => void,
  model: ControllerModel = MODERN_CONTROLLER,
): Controller {
  return { model, publicAddress, toHost, links: new Map(), ...afterReset() };
}

/** Nothing if it has no address of that type. */
export function ownAddress(controller: Controller, type: number): TypedAddress | undefined {
  const { model, publicAddress, randomAddress } = controller;
  const address = type === ADDRESS_TYPE.random ? randomAddress : model.hasPublicAddress ? publicAddress : undefined;
  return address && Buffer.of(type, ...address);
}

export const leEvent = (code: number, parameters: number[]): Buffer => eventPacket(EVENT.le, [code, ...parameters]);

/** `parameters` are those of the request, of which the link gets the greatest interval. */
export function connectionEvent(
  status: number,
  handle: number,
  role: Role,
  peer: TypedAddress,
  parameters: Buffer,
): Buffer {
  return leEvent(LE_EVENT.connected, [status, ...uint16(handle), ROLE[role], ...peer, ...parameters.subarray(2), 0]);
}

function freeHandle({ links }: Controller): number {
  let handle = 0;
  while (links.has(handle)) handle++;
  return handle;
}

/** Makes the connection that `central` is trying for. Gives the central's handle. */
export function link(central: Controller, peripheral: Controller, target: NonNullable<Controller['target']>): number {
  const [near, far] = [freeHandle(central), freeHandle(peripheral)];
  const airTime = startAirTime(target.parameters.readUInt16LE(2) * 1.25);
  central.links.set(near, { role: 'central', peer: peripheral, peerHandle: far, read: frameReader(), airTime });
  peripheral.links.set(far, { role: 'peripheral', peer: central, peerHandle: near, read: frameReader(), airTime });
  central.target = undefined;
  peripheral.advertising = false;
  peripheral.toHost(connectionEvent(STATUS.success, far, 'peripheral', target.own, target.parameters));
  central.toHost(connectionEvent(STATUS.success, near, 'central', target.peer, target.parameters));
  return near;
}

export const disconnectionEvent = (handle: number, reason: number): Buffer =>
  eventPacket(EVENT.disconnected, [STATUS.success, ...uint16(handle), reason]);

/** Ends a link, and tells the peer's host why. */
export function unlink(controller: Controller, handle: number, reason: number): void {
  const end = controller.links.get(handle);
  if (!end) return;
  controller.links.delete(handle);
  end.peer.links.delete(end.peerHandle);
  end.peer.toHost(disconnectionEvent(end.peerHandle, reason));
}

/** Ends a link, and tells both hosts why. */
export function loseLink(controller: Controller, handle: number, reason: number): void {
  unlink(controller, handle, reason);
  controller.toHost(disconnectionEvent(handle, reason));
}

export function loseLinks(controller: Controller): void {
  for (const handle of controller.links.keys()) loseLink(controller, handle, STATUS.supervisionTimeout);
}

export function reset(controller: Controller): void {
  for (const handle of controller.links.keys()) unlink(controller, handle, STATUS.supervisionTimeout);
  Object.assign(controller, afterReset());
}
