// Data flow control (Core, Vol 4, Part E, §4.1): all links together use no more buffers than the controller has.
import { ACL_HEADER_BYTES, beginsFrame, L2CAP_HEADER_BYTES } from './l2cap.ts';
import { handleAt } from './packets.ts';

export interface DataQueue {
  setBuffers(count: number): void;
  open(handle: number): void;
  close(handle: number): void;
  /** Takes a library's next fragment. */
  push(packet: Buffer): void;
  /** Takes a whole frame, which must not come between the fragments of another. */
  interject(packet: Buffer): void;
  completed(handle: number, count: number): void;
}

export function createDataQueue(write: (packet: Buffer) => void): DataQueue {
  const links = new Map<number, { inFlight: number; bytesToCome: number; interjected: Buffer[] }>();
  let waiting: Buffer[] = [];
  let buffers = 1;

  function flush(): void {
    for (const link of links.values()) if (link.bytesToCome <= 0) waiting.push(...link.interjected.splice(0));
    while (links.values().reduce((sum, link) => sum + link.inFlight, 0) < buffers) {
      const packet = waiting.shift();
      const link = packet && links.get(handleAt(packet, 1));
      if (!link) return;
      link.inFlight++;
      write(packet);
    }
  }

  return {
    setBuffers: (count) => void (buffers = count || buffers),
    open: (handle) => void links.set(handle, { inFlight: 0, bytesToCome: 0, interjected: [] }),
    close(handle) {
      links.delete(handle);
      waiting = waiting.filter((packet) => handleAt(packet, 1) !== handle);
      flush();
    },
    push(packet) {
      const link = links.get(handleAt(packet, 1));
      if (!link) return;
      if (beginsFrame(packet)) link.bytesToCome = L2CAP_HEADER_BYTES + packet.readUInt16LE(ACL_HEADER_BYTES);
      link.bytesToCome -= packet.length - ACL_HEADER_BYTES;
      waiting.push(packet);
      flush();
    },
    interject(packet) {
      links.get(handleAt(packet, 1))?.interjected.push(packet);
      flush();
    },
    completed(handle, count) {
      const link = links.get(handle);
      if (link) link.inFlight = Math.max(0, link.inFlight - count);
      flush();
    },
  };
}
