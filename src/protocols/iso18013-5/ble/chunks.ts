// ISO/IEC 18013-5 §8.3.3.1.1.6: a message travels in chunks, whose first byte says whether more follow.
import { checkSize } from '../../../base/limits.ts';
import { unreadable } from '../errors.ts';
import { maxMessageBytes } from '../limits.ts';

const marker = { last: 0x00, more: 0x01 } as const;
const attHeaderBytes = 3;
const maxAttributeBytes = 512;

export function toChunks(message: Uint8Array, mtu: number): Buffer[] {
  const size = Math.min(mtu - attHeaderBytes, maxAttributeBytes) - 1;
  const count = Math.max(1, Math.ceil(message.length / size));
  return Array.from({ length: count }, (_, at) =>
    Buffer.concat([
      Buffer.of(at < count - 1 ? marker.more : marker.last),
      message.subarray(at * size, (at + 1) * size),
    ]),
  );
}

/** Returns a function that takes chunks of any size, and gives each message at its last one. */
export function chunkReader(): (chunk: Uint8Array) => Buffer | undefined {
  const message = Buffer.alloc(maxMessageBytes);
  let length = 0;
  return (chunk) => {
    if (chunk[0] !== marker.last && chunk[0] !== marker.more) throw unreadable('a Bluetooth packet is not well formed');
    checkSize("The phone's message", length + chunk.length - 1, maxMessageBytes);
    message.set(chunk.subarray(1), length);
    length += chunk.length - 1;
    if (chunk[0] === marker.more) return undefined;
    const whole = Buffer.from(message.subarray(0, length));
    length = 0;
    return whole;
  };
}
