// Lets bleno and noble share one controller. Each believes that it is alone: it sends commands without waiting,
// counts all ACL buffers as its own, and takes the other's links for its own. Here each sees only what is its.
import { RadioError } from '../problems.ts';
import { COMMAND, commandPacket, EVENT, handleAt, LE_EVENT, PACKET, ROLE, STATUS, uint16 } from './packets.ts';

export type Role = keyof typeof ROLE;
type Receiver = (packet: Buffer) => void;

export interface Multiplexer {
  /** Takes a packet from the controller. */
  receive(packet: Buffer): void;
  /** Gives a library its way to the controller. */
  attach(role: Role, receiver: Receiver): (packet: Buffer) => void;
  /** Runs a command of which neither library hears. */
  command(opcode: number): Promise<Buffer>;
}

const COMMAND_TIMEOUT_MS = 8_000;

export function createMultiplexer(write: (packet: Buffer) => void, failed: (error: Error) => void): Multiplexer {
  const receivers = new Map<Role, Receiver>();
  const links = new Map<number, { role: Role; inFlight: number }>();
  const commands: { packet: Buffer; answered: Receiver }[] = [];
  let commandTimer: NodeJS.Timeout | undefined;
  let waitingData: Buffer[] = [];
  let buffers = 1;

  function sendNextCommand(): void {
    clearTimeout(commandTimer);
    const [next] = commands;
    if (!next) return;
    commandTimer = setTimeout(() => {
      const opcode = next.packet.readUInt16LE(1).toString(16);
      failed(new RadioError('not-responding', `The controller did not answer HCI command 0x${opcode}.`));
    }, COMMAND_TIMEOUT_MS);
    write(next.packet);
  }

  /** One at a time, which is all that a controller has to take (Core, Vol 4, Part E, §4.4). */
  function queueCommand(packet: Buffer, answered: Receiver): void {
    if (commands.push({ packet, answered }) === 1) sendNextCommand();
  }

  function commandAnswered(opcode: number, event: Buffer): void {
    const [current] = commands;
    if (current?.packet.readUInt16LE(1) !== opcode) return;
    commands.shift();
    sendNextCommand();
    current.answered(event);
  }

  function learnBuffers(opcode: number, event: Buffer): void {
    if (event[6] !== STATUS.success) return;
    // Zero LE buffers means that they are shared with classic Bluetooth, which the libraries then ask about.
    if (opcode === COMMAND.readLeBufferSize) buffers = event.readUInt8(9) || buffers;
    if (opcode === COMMAND.readBufferSize) buffers = event.readUInt16LE(10) || buffers;
  }

  function sendData(): void {
    let free = buffers - links.values().reduce((sum, link) => sum + link.inFlight, 0);
    while (free > 0) {
      const packet = waitingData.shift();
      if (!packet) return;
      const link = links.get(handleAt(packet, 1));
      if (!link) continue;
      link.inFlight++;
      free--;
      write(packet);
    }
  }

  const deliver = (role: Role, packet: Buffer) => receivers.get(role)?.(packet);
  const broadcast = (packet: Buffer) => receivers.forEach((receiver) => receiver(packet));

  function receiveData(packet: Buffer): void {
    const handle = handleAt(packet, 1);
    const link = links.get(handle);
    if (!link) return;
    try {
      deliver(link.role, packet);
    } catch {
      // The libraries read a peer's packets without checking lengths. That costs the peer its link, and nothing else.
      queueCommand(commandPacket(COMMAND.disconnect, [...uint16(handle), STATUS.endedByUser]), () => undefined);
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
    const role = event[7] === ROLE.peripheral ? 'peripheral' : 'central';
    links.set(handleAt(event, 5), { role, inFlight: 0 });
    deliver(role, event);
  }

  function disconnected(event: Buffer): void {
    const handle = handleAt(event, 4);
    const link = links.get(handle);
    if (!link || event[3] !== STATUS.success) return;
    links.delete(handle);
    waitingData = waitingData.filter((packet) => handleAt(packet, 1) !== handle);
    sendData();
    deliver(link.role, event);
  }

  function packetsCompleted(event: Buffer): void {
    for (let offset = 4; offset + 4 <= event.length; offset += 4) {
      const link = links.get(handleAt(event, offset));
      if (link) link.inFlight = Math.max(0, link.inFlight - event.readUInt16LE(offset + 2));
    }
    sendData();
    broadcast(event);
  }

  function receiveEvent(event: Buffer): void {
    switch (event[1]) {
      case EVENT.commandComplete:
        learnBuffers(event.readUInt16LE(4), event);
        commandAnswered(event.readUInt16LE(4), event);
        return;
      case EVENT.commandStatus:
        commandAnswered(event.readUInt16LE(5), event);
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
        if (event[3] === LE_EVENT.connected) connected(event);
        if (event[3] === LE_EVENT.advertisingReport) advertised(event);
    }
  }

  return {
    receive(packet) {
      if (packet[0] === PACKET.acl) receiveData(packet);
      else if (packet[0] === PACKET.event) receiveEvent(packet);
    },
    attach(role, receiver) {
      receivers.set(role, receiver);
      return (packet) => {
        if (packet[0] === PACKET.command) {
          queueCommand(packet, receiver);
          return;
        }
        waitingData.push(packet);
        sendData();
      };
    },
    command: (opcode) => new Promise((resolve) => queueCommand(commandPacket(opcode), resolve)),
  };
}
