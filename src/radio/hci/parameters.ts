// Connection parameters, as HCI and L2CAP both carry them: least and greatest interval, latency, supervision time-out.
import { uint16 } from './packets.ts';

/** 15 ms, in units of 1.25 ms: the shortest that iPhones grant. */
export const SHORT_INTERVAL = 12;
/** 5 s, in units of 10 ms. noble's 420 ms loses the link when a body comes between the antennas. */
const SUPERVISION_TIMEOUT = 500;

export const FAST_PARAMETERS = Buffer.from([SHORT_INTERVAL, SHORT_INTERVAL, 0, SUPERVISION_TIMEOUT].flatMap(uint16));

/** The longest Link Layer payload, and its time on the 1M PHY in µs. */
export const LONGEST_PACKETS = [...uint16(251), ...uint16(2120)];

/** Core, Vol 4, Part E, §7.8.18. */
export function areValidParameters(parameters: Buffer): boolean {
  if (parameters.length !== 8) return false;
  const [least = 0, greatest = 0, latency = 0, timeout = 0] = [0, 2, 4, 6].map((at) => parameters.readUInt16LE(at));
  const inRange =
    least >= 6 && least <= greatest && greatest <= 3200 && latency <= 499 && timeout >= 10 && timeout <= 3200;
  return inRange && timeout * 10 > 2 * (1 + latency) * greatest * 1.25;
}

/** Lets a connection event fill its interval, in units of 0.625 ms. Some controllers otherwise send one packet in each. */
export const eventLength = (parameters: Buffer): number[] => [...uint16(0), ...uint16(2 * parameters.readUInt16LE(0))];
