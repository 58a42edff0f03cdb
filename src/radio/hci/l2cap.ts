// L2CAP frames on the fixed channels of Low Energy (Core, Vol 3, Part A), inside ACL packets (Vol 4, Part E, §5.4.2).
import { PACKET, uint16 } from './packets.ts';

export const CHANNEL = { att: 0x04, signalling: 0x05, security: 0x06 } as const;
export const SIGNAL = { reject: 0x01, parameterRequest: 0x12, parameterResponse: 0x13 } as const;

export const ACL_HEADER_BYTES = 5;
export const L2CAP_HEADER_BYTES = 4;

const BOUNDARY = { mask: 0x3000, next: 0x1000, host: 0x0000, controller: 0x2000 } as const;

export interface Frame {
  channel: number;
  payload: Buffer;
}

export const beginsFrame = (packet: Buffer): boolean => (packet.readUInt16LE(1) & BOUNDARY.mask) !== BOUNDARY.next;

export const signal = (code: number, identifier: number, data: number[]): number[] => [
  code,
  identifier,
  ...uint16(data.length),
  ...data,
];

const aclPacket = (handleAndFlags: number, data: Buffer) =>
  Buffer.concat([Buffer.of(PACKET.acl, ...uint16(handleAndFlags), ...uint16(data.length)), data]);

const withHeader = ({ channel, payload }: Frame) =>
  Buffer.concat([Buffer.of(...uint16(payload.length), ...uint16(channel)), payload]);

/** A frame in one ACL packet. */
export const framePacket = (handle: number, frame: Frame, from: 'host' | 'controller'): Buffer =>
  aclPacket(handle | BOUNDARY[from], withHeader(frame));

export function fragments(handle: number, frame: Frame, from: 'host' | 'controller', size: number): Buffer[] {
  const whole = withHeader(frame);
  return Array.from({ length: Math.ceil(whole.length / size) }, (_, index) =>
    aclPacket(handle | BOUNDARY[index === 0 ? from : 'next'], whole.subarray(index * size, (index + 1) * size)),
  );
}

export type FrameReader = (packet: Buffer) => Frame | undefined;

/** Joins one link's fragments. A frame that is cut short or runs over is dropped (§7.2.2). */
export function frameReader(): FrameReader {
  let held: Buffer | undefined;
  return (packet) => {
    const fragment = packet.subarray(ACL_HEADER_BYTES);
    const bytes = beginsFrame(packet) ? fragment : held && Buffer.concat([held, fragment]);
    if (!bytes) return undefined;
    const length = bytes.length < L2CAP_HEADER_BYTES ? Infinity : L2CAP_HEADER_BYTES + bytes.readUInt16LE(0);
    held = bytes.length < length ? bytes : undefined;
    if (bytes.length !== length) return undefined;
    return { channel: bytes.readUInt16LE(2), payload: bytes.subarray(L2CAP_HEADER_BYTES) };
  };
}
