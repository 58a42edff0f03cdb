// Cutting a message into chunks, putting it together again, and the reports in between.
import { formatBytes, limits } from '../../base/limits.ts';
import { TuvaliError } from './errors.ts';

export const MIN_FRAME_BYTES = 64;
const HEADER_BYTES = 4;
const REPORT_HEADER_BYTES = 3;
/** Android reads sequence numbers as signed. */
const MAX_CHUNKS = 32767;

export const frameSize = (mtu: number): number => Math.min(mtu, 512) - 3;

export function crc16Kermit(data: Uint8Array): number {
  let crc = 0;
  for (const byte of data) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? (crc >>> 1) ^ 0x8408 : crc >>> 1;
  }
  return crc;
}

export function cutIntoChunks(message: Buffer, frame: number): Buffer[] {
  const step = frame - HEADER_BYTES;
  const count = Math.ceil(message.length / step);
  if (count > MAX_CHUNKS) throw new TuvaliError('TVW_UNK_003', 'The credential is too large for Bluetooth.');
  return Array.from({ length: count }, (_, index) => {
    const data = message.subarray(index * step, (index + 1) * step);
    const header = Buffer.alloc(HEADER_BYTES);
    header.writeUInt16BE(index + 1);
    header.writeUInt16BE(crc16Kermit(data), 2);
    return Buffer.concat([header, data]);
  });
}

export interface Assembly {
  readonly frame: number;
  readonly total: number;
  readonly received: number;
  readonly crcFailures: number;
  /** Whether the chunk filled a gap. A malformed one is dropped, and so asked for again. */
  add(chunk: Buffer): boolean;
  missing(): number[];
  message(): Buffer;
}

export function startAssembly(size: number, frame: number): Assembly {
  const step = frame - HEADER_BYTES;
  const total = Math.ceil(size / step);
  if (size === 0) throw new TuvaliError('TVV_TRA_001', 'The wallet announced an empty message.');
  if (size > limits.presentationBytes || total > MAX_CHUNKS) {
    const limit = size > limits.presentationBytes ? formatBytes(limits.presentationBytes) : `${MAX_CHUNKS} chunks`;
    throw new TuvaliError('TVV_TRA_003', `The message is over the limit of ${limit}.`);
  }
  const parts = new Map<number, Buffer>();
  const sequences = () => Array.from({ length: total }, (_, index) => index + 1);
  let crcFailures = 0;

  return {
    frame,
    total,
    get received() {
      return parts.size;
    },
    get crcFailures() {
      return crcFailures;
    },
    add(chunk) {
      if (chunk.length < HEADER_BYTES || chunk.length > frame) return false;
      const sequence = chunk.readUInt16BE(0);
      const data = chunk.subarray(HEADER_BYTES);
      if (chunk.readUInt16BE(2) !== crc16Kermit(data)) {
        crcFailures++;
        return false;
      }
      // The CRC does not cover the sequence number.
      if (sequence < 1 || sequence > total) return false;
      if (data.length !== Math.min(step, size - (sequence - 1) * step)) return false;
      const isNew = !parts.has(sequence);
      parts.set(sequence, data);
      return isNew;
    },
    missing: () => sequences().filter((sequence) => !parts.has(sequence)),
    message: () => Buffer.concat(sequences().flatMap((sequence) => parts.get(sequence) ?? [])),
  };
}

/** No missing chunks means success. Only the first page is ever sent: the rest turn up in the next round. */
export function encodeReport(missing: number[], frame: number): Buffer {
  const perPage = Math.floor((frame - REPORT_HEADER_BYTES) / 2);
  const page = missing.slice(0, perPage);
  const report = Buffer.alloc(REPORT_HEADER_BYTES + 2 * page.length);
  report.writeUInt8(missing.length === 0 ? 1 : 0);
  report.writeUInt16BE(Math.ceil(missing.length / perPage), 1);
  page.forEach((sequence, index) => report.writeUInt16BE(sequence, REPORT_HEADER_BYTES + 2 * index));
  return report;
}

/** The chunks that a report asks for again: none on success. */
export function chunksToResend(report: Buffer, chunks: Buffer[]): Buffer[] {
  const malformed = new TuvaliError('TVW_UNK_003', 'The verifier sent a malformed transfer report.');
  const count = (report.length - REPORT_HEADER_BYTES) / 2;
  if (report[0] === 1 && count >= 0) return [];
  if (report[0] !== 0 || count < 1 || !Number.isInteger(count)) throw malformed;
  return Array.from({ length: count }, (_, index) => {
    const chunk = chunks[report.readUInt16BE(REPORT_HEADER_BYTES + 2 * index) - 1];
    if (!chunk) throw malformed;
    return chunk;
  });
}
