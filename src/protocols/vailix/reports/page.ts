// One page of a download, read as it arrives: a full one can be 200 MB.
import { Problem } from '../../../base/problem.ts';
import { RPI_BYTES } from '../identity.ts';

export interface Reported {
  rpi: string;
  reportedAt: number;
  /** Encrypted; empty for none. */
  metadata: string;
}

const COUNT_BYTES = 4;
const LENGTH_AT = RPI_BYTES + 8;
const HEADER_BYTES = LENGTH_AT + 2;
const LATEST_DATE_MS = 8.64e15;

export const damagedPage = () =>
  new Problem(
    'vailix-bad-answer',
    'The report server sent something that is not a list of reports. Check its address.',
  );

const truncatedPage = () =>
  new Problem(
    'vailix-truncated',
    'The download was cut short. What arrived has been checked, and the rest will be fetched next time.',
  );

/** Hands over each whole entry. `end` throws if some are missing. */
export function pageReader(onEntry: (entry: Reported) => void) {
  let held = Buffer.alloc(0);
  let remaining: number | undefined;

  function take(length: number): Buffer {
    const taken = held.subarray(0, length);
    held = held.subarray(length);
    return taken;
  }

  return {
    push(bytes: Uint8Array): void {
      held = Buffer.concat([held, bytes]);
      if (remaining === undefined && held.length < COUNT_BYTES) return;
      remaining ??= take(COUNT_BYTES).readUInt32BE();
      while (
        remaining > 0 &&
        held.length >= HEADER_BYTES &&
        held.length >= HEADER_BYTES + held.readUInt16BE(LENGTH_AT)
      ) {
        const entry = take(HEADER_BYTES + held.readUInt16BE(LENGTH_AT));
        const reportedAt = entry.readDoubleBE(RPI_BYTES);
        if (!(reportedAt >= 0 && reportedAt <= LATEST_DATE_MS)) throw damagedPage();
        remaining--;
        onEntry({
          rpi: entry.toString('hex', 0, RPI_BYTES),
          reportedAt,
          metadata: entry.toString('utf8', HEADER_BYTES),
        });
      }
      if (remaining === 0 && held.length > 0) throw damagedPage();
    },
    end(): void {
      if (remaining !== 0) throw truncatedPage();
    },
  };
}
