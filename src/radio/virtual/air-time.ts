// A model of the time that a link's traffic takes on the air (Core, Vol 6, Part B, §2.1 and §4.5). It is a sum that is
// kept beside the traffic: nothing waits for it, and it knows no interference and no time spent in either host.
import { L2CAP_HEADER_BYTES } from '../hci/l2cap.ts';
import type { Role } from '../hci/multiplexer.ts';

export interface LinkSpeed {
  intervalMs: number;
  /** The longest Link Layer payload. */
  packetBytes: number;
  /** Megabits a second. */
  phy: 1 | 2;
}

export interface AirTime {
  /** What has been agreed, whether or not it is in force yet. */
  agreed(): LinkSpeed;
  agree(change: Partial<LinkSpeed>): void;
  carry(from: Role, payloadBytes: number): void;
  elapsedMs(): number;
}

const INTER_FRAME_SPACE_MS = 0.15;
/** Access address, header and CRC. The preamble is one byte more for each megabit. */
const OVERHEAD_BYTES = 9;
/** A change comes into force at an instant at least six connection events ahead (§5.1.1). */
const EVENTS_TO_INSTANT = 6;
/** Phones end a connection event after a few packets, to share the antenna with Wi-Fi. */
const PACKETS_PER_EVENT = 6;

/** A packet, and the empty one that acknowledges it. */
const exchangeMs = (bytes: number, { phy }: LinkSpeed) =>
  ((bytes + 2 * (OVERHEAD_BYTES + phy)) * 8) / (phy * 1000) + 2 * INTER_FRAME_SPACE_MS;

export function startAirTime(intervalMs: number): AirTime {
  let speed: LinkSpeed = { intervalMs, packetBytes: 27, phy: 1 };
  let agreed = speed;
  let eventsToInstant = 0;
  let event = { startMs: 0, usedMs: 0, packets: 0 };
  let speaker: Role = 'central';

  function nextEvent(): void {
    event = { startMs: event.startMs + speed.intervalMs, usedMs: 0, packets: 0 };
    if (--eventsToInstant <= 0) speed = agreed;
  }

  return {
    agreed: () => agreed,
    agree(change) {
      agreed = { ...agreed, ...change };
      eventsToInstant = EVENTS_TO_INSTANT;
    },
    carry(from, payloadBytes) {
      // A host's answer is never ready within the event that brought the question.
      if (from !== speaker) nextEvent();
      speaker = from;
      for (let left = L2CAP_HEADER_BYTES + payloadBytes; left > 0;) {
        const bytes = Math.min(left, speed.packetBytes);
        const usedMs = event.usedMs + exchangeMs(bytes, speed);
        if (event.packets === PACKETS_PER_EVENT || usedMs > speed.intervalMs) {
          nextEvent();
        } else {
          event = { ...event, usedMs, packets: event.packets + 1 };
          left -= bytes;
        }
      }
    },
    elapsedMs: () => event.startMs + event.usedMs,
  };
}
