// HCI over a local socket: the virtual controller, or the radio service.
import type { Socket } from 'node:net';
import { isProblemCode, RadioError, type RadioProblem } from '../problems.ts';
import { EVENT, eventPacket, PACKET, packetReader } from './packets.ts';

/** Hands over each packet. Bytes that are not HCI, or a packet that `onPacket` cannot read, end the socket. */
export function readPackets(socket: Socket, onPacket: (packet: Buffer) => void): void {
  const read = packetReader(onPacket);
  socket.on('data', (bytes: Buffer) => {
    try {
      read(bytes);
    } catch (error) {
      socket.destroy(error instanceof Error ? error : undefined);
    }
  });
}

/** Packets written in one turn of the event loop leave in one system call. */
export function writePacket(socket: Socket, packet: Buffer): void {
  if (!socket.writable) return;
  if (socket.writableCorked === 0) {
    socket.cork();
    process.nextTick(() => socket.uncork());
  }
  socket.write(packet);
}

/** The service tells a station why it has no adapter for it in a vendor event, so that the socket stays plain H4. */
export function refusalPacket({ code, detail }: RadioProblem): Buffer {
  return eventPacket(EVENT.vendor, [...Buffer.from(`lintel:${code}:${detail}`).subarray(0, 255)]);
}

export function readRefusal(packet: Buffer): RadioError | undefined {
  if (packet[0] !== PACKET.event || packet[1] !== EVENT.vendor) return undefined;
  const [, code = '', detail = ''] = /^lintel:([a-z-]+):(.*)$/s.exec(packet.toString('utf8', 3)) ?? [];
  return isProblemCode(code) ? new RadioError(code, detail) : undefined;
}
