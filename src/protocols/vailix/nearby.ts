// Who is in range. People are told apart by RPI prefix, since a phone may connect from another address than it advertises.
import { randomUUID } from 'node:crypto';
import { displayName, type Identity } from './identity.ts';
import { MINUTE_MS, type VailixOptions } from './options.ts';

/** All that a screen learns of a person. */
export interface NearbyUser {
  id: string;
  displayName: string;
  /** In dBm. Absent for someone who does not advertise, such as a shipped app. */
  rssi?: number;
  /** When last seen, in Unix milliseconds. */
  discoveredAt: number;
  paired: boolean;
  hasIncomingRequest: boolean;
  pairing: boolean;
}

export interface Neighbour {
  readonly id: string;
  readonly prefix: string;
  peer?: string;
  rssi?: number;
  discoveredAt: number;
  /** What they wrote, held in memory until the operator accepts it. */
  request?: { identity: Identity; at: number };
  /** This station's own attempt to pair, while it runs. */
  attempt?: AbortController;
}

export interface Nearby {
  /** Notes that someone with this RPI prefix was seen just now. */
  met(prefix: string): Neighbour;
  find(id: string): Neighbour | undefined;
  /** Notes an advertisement, and tells whether the advertiser is new to the list. */
  heard(prefix: string, peer: string, rssi: number): boolean;
  removeStale(): void;
  /** Keeps only those with a request or a pairing under way. */
  forgetAdvertisers(): void;
  clear(): void;
  /** In the order of first sight, so that no button moves under a finger. */
  list(isPaired: (prefix: string) => boolean): NearbyUser[];
}

/** Longer than the list's own time-out: a shipped app never advertises, so nothing else would keep it listed. */
const REQUEST_LIFE_MS = 2 * MINUTE_MS;
const MOST_NEIGHBOURS = 200;

export function createNearby(options: () => VailixOptions, now: () => number): Nearby {
  const neighbours = new Map<string, Neighbour>();
  const isInvolved = ({ request, attempt }: Neighbour) => Boolean(request ?? attempt);
  const isOlderThan = (ms: number, time: number) => Math.abs(now() - time) > ms;

  function removeWhere(test: (neighbour: Neighbour) => boolean): void {
    for (const each of neighbours.values()) if (!isInvolved(each) && test(each)) neighbours.delete(each.prefix);
  }

  function met(prefix: string): Neighbour {
    const neighbour = neighbours.get(prefix) ?? { id: randomUUID(), prefix, discoveredAt: 0 };
    neighbour.discoveredAt = now();
    neighbours.set(prefix, neighbour);
    return neighbour;
  }

  return {
    met,
    find: (id: string) => neighbours.values().find((each) => each.id === id),

    heard(prefix: string, peer: string, rssi: number): boolean {
      const isNew = !neighbours.has(prefix);
      // A new prefix at a known address is the same person in a new epoch.
      if (isNew) removeWhere((each) => each.peer === peer);
      if (isNew && neighbours.size >= MOST_NEIGHBOURS) return false;
      Object.assign(met(prefix), { peer, rssi });
      return isNew;
    },

    removeStale(): void {
      for (const each of neighbours.values()) {
        if (each.request && isOlderThan(REQUEST_LIFE_MS, each.request.at)) each.request = undefined;
      }
      removeWhere((each) => isOlderThan(options().bleDiscoveryTimeoutMs, each.discoveredAt));
    },

    forgetAdvertisers: () => removeWhere(() => true),
    clear: () => neighbours.clear(),

    list(isPaired: (prefix: string) => boolean): NearbyUser[] {
      const weakest = options().proximityThreshold ?? -Infinity;
      return [...neighbours.values()]
        .filter((each) => isInvolved(each) || (each.rssi ?? Infinity) >= weakest)
        .map(({ id, prefix, rssi, discoveredAt, request, attempt }) => ({
          id,
          displayName: displayName(prefix),
          rssi,
          discoveredAt,
          paired: isPaired(prefix),
          hasIncomingRequest: request !== undefined,
          pairing: attempt !== undefined,
        }));
    },
  };
}
