// Remembers centrals that took an offer and never used it. A central takes an offer with its first request, so that
// the screen answers at once; an idler only by reading or writing one of its values, or it would spend every code.
import { LOBBY_TIMING } from './lobby.ts';

export interface Idlers {
  includes(address: string): boolean;
  record(visit: { address: string; isUsed: boolean; durationMs: number }): void;
}

/** Once may be a lost link. */
const STRIKES_OUT = 2;

export function createIdlers(): Idlers {
  const strikes = new Map<string, number>();
  // A device may come back under a new address, so after strikes in a row everyone counts until an offer is used.
  let inARow = 0;

  return {
    includes: (address) => Math.max(inARow, strikes.get(address) ?? 0) >= STRIKES_OUT,
    record({ address, isUsed, durationMs }) {
      if (isUsed) {
        inARow = 0;
        strikes.delete(address);
        return;
      }
      const count = durationMs > LOBBY_TIMING.turn ? STRIKES_OUT : 1;
      inARow += count;
      strikes.set(address, (strikes.get(address) ?? 0) + count);
    },
  };
}
