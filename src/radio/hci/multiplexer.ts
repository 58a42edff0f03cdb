// Lets bleno and noble share one controller. Each believes that it is alone: it sends commands without waiting,
// counts all ACL buffers as its own, and takes the other's links for its own. Here each sees only what is its.
import { RadioError } from '../problems.ts';
import { createCommandQueue } from './commands.ts';
import { createDataQueue } from './data-queue.ts';
import { CHANNEL, framePacket, frameReader, type Frame, type FrameReader } from './l2cap.ts';
import { COMMAND, commandPacket, EVENT, handleAt, LE_EVENT, PACKET, ROLE, STATUS, uint16 } from './packets.ts';

export type Role = keyof typeof ROLE;
export type Receiver = (packet: Buffer) => void;

export interface Connection {
  handle: number;
  /** Lintel's own role. */
  role: Role;
  /** The other side's address, as noble writes it. */
  peer: string;
  /** As it began, in units of 1.25 ms. */
  interval: number;
}

/** For the duties of a Bluetooth host that neither library takes on. */
export interface Observer {
  connected?(connection: Connection): void;
  /** Gives true to keep an ATT frame from the library. No other frame reaches one. */
  frame?(connection: Connection, frame: Frame): boolean;
  /** An LE event about a connection that exists. */
  event?(connection: Connection, event: Buffer): void;
  disconnected?(connection: Connection): void;
}

export interface Multiplexer {
  /** Takes a packet from the controller. */
  receive(packet: Buffer): void;
  /** Gives a library its way to the controller. */
  attach(role: Role, receiver: Receiver): (packet: Buffer) => void;
  observe(observer: Observer): void;
  /** Runs a command of which neither library hears. */
  command(opcode: number, parameters?: number[]): Promise<Buffer>;
  /** Sends a frame of at most 23 bytes, of which neither library hears. */
  send(handle: number, channel: number, payload: number[]): void;
  disconnect(handle: number): void;
}

/** Where each LE event that observers hear has its connection handle. */
const HANDLE_OFFSET: Partial<Record<number, number>> = {
  [LE_EVENT.remoteFeatures]: 5,
  [LE_EVENT.longTermKeyRequest]: 4,
  [LE_EVENT.parameterRequest]: 4,
};

export function createMultiplexer(write: (packet: Buffer) => void, failed: (error: Error) => void): Multiplexer {
  const receivers = new Map<Role, Receiver>();
  const observers: Observer[] = [];
  const links = new Map<number, Connection & { read: FrameReader }>();
  const commands = createCommandQueue(write, failed);
  const data = createDataQueue(write);

  const deliver = (role: Role, packet: Buffer) => receivers.get(role)?.(packet);
  const command = (opcode: number, parameters?: number[]) =>
    new Promise<Buffer>((resolve) => commands.push(commandPacket(opcode, parameters), resolve));
  const disconnect = (handle: number) => void command(COMMAND.disconnect, [...uint16(handle), STATUS.endedByUser]);

  function learnBuffers(event: Buffer): void {
    const opcode = event.readUInt16LE(4);
    if (event[6] !== STATUS.success) return;
    // Zero LE buffers means that they are shared with classic Bluetooth, which the libraries then ask about.
    if (opcode === COMMAND.readLeBufferSize) data.setBuffers(event.readUInt8(9));
    if (opcode === COMMAND.readBufferSize) data.setBuffers(event.readUInt16LE(10));
  }

  function receiveData(packet: Buffer): void {
    const link = links.get(handleAt(packet, 1));
    if (!link) return;
    try {
      const frame = link.read(packet);
      if (!frame) return;
      const kept = observers.map((observer) => observer.frame?.(link, frame)).includes(true);
      if (!kept && frame.channel === CHANNEL.att) deliver(link.role, framePacket(link.handle, frame, 'controller'));
    } catch {
      // The libraries read a peer's packets without checking lengths. That costs the peer its link, and nothing else.
      disconnect(link.handle);
    }
  }

  function advertised(event: Buffer): void {
    try {
      deliver('central', event);
    } catch {
      // Anyone in range can send a malformed advertisement.
    }
  }

  function connected(event: Buffer): void {
    // Only an attempt to connect can fail, and the other fields mean nothing then.
    if (event[4] !== STATUS.success) return deliver('central', Buffer.from(event).fill(ROLE.central, 7, 8));
    const link = {
      handle: handleAt(event, 5),
      role: event[7] === ROLE.peripheral ? ('peripheral' as const) : ('central' as const),
      peer: Buffer.from(event.subarray(9, 15)).reverse().toString('hex'),
      interval: event.readUInt16LE(15),
      read: frameReader(),
    };
    links.set(link.handle, link);
    data.open(link.handle);
    for (const observer of observers) observer.connected?.(link);
    deliver(link.role, event);
  }

  function disconnected(event: Buffer): void {
    const link = links.get(handleAt(event, 4));
    if (!link || event[3] !== STATUS.success) return;
    links.delete(link.handle);
    data.close(link.handle);
    for (const observer of observers) observer.disconnected?.(link);
    deliver(link.role, event);
  }

  function packetsCompleted(event: Buffer): void {
    for (let offset = 4; offset + 4 <= event.length; offset += 4) {
      data.completed(handleAt(event, offset), event.readUInt16LE(offset + 2));
    }
    receivers.forEach((receiver) => receiver(event));
  }

  function receiveLeEvent(event: Buffer): void {
    const code = event.readUInt8(3);
    if (code === LE_EVENT.connected) connected(event);
    if (code === LE_EVENT.advertisingReport) advertised(event);
    const offset = HANDLE_OFFSET[code];
    const link = offset && links.get(handleAt(event, offset));
    if (link) for (const observer of observers) observer.event?.(link, event);
  }

  function receiveEvent(event: Buffer): void {
    switch (event[1]) {
      case EVENT.commandComplete:
        learnBuffers(event);
        commands.receive(event);
        return;
      case EVENT.commandStatus:
        commands.receive(event);
        return;
      case EVENT.disconnected:
        disconnected(event);
        return;
      case EVENT.packetsCompleted:
        packetsCompleted(event);
        return;
      case EVENT.hardwareError:
        failed(new RadioError('not-responding', 'The controller reported a hardware error.'));
        return;
      case EVENT.le:
        receiveLeEvent(event);
    }
  }

  return {
    receive(packet) {
      if (packet[0] === PACKET.acl) receiveData(packet);
      else if (packet[0] === PACKET.event) receiveEvent(packet);
    },
    attach(role, receiver) {
      receivers.set(role, receiver);
      return (packet) => (packet[0] === PACKET.command ? commands.push(packet, receiver) : data.push(packet));
    },
    observe: (observer) => void observers.push(observer),
    command,
    send: (handle, channel, payload) =>
      data.interject(framePacket(handle, { channel, payload: Buffer.from(payload) }, 'host')),
    disconnect,
  };
}
