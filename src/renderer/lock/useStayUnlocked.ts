import { useEffect } from 'react';
import { call } from '../station/index.ts';

const touchEveryMs = 30_000;

// A station that does not answer is shown by the connection's state, and locks by itself.
export const lockConsole = () => void call('lock.lock').catch(() => undefined);

/** Tells the station that the operator is still at work, which puts off the automatic lock. */
export function useStayUnlocked(): void {
  useEffect(() => {
    let touchedAt = -Infinity;
    const listening = new AbortController();
    const touch = ({ timeStamp }: Event) => {
      if (timeStamp - touchedAt < touchEveryMs) return;
      touchedAt = timeStamp;
      call('lock.touch').catch(() => undefined);
    };
    for (const type of ['pointerdown', 'input', 'focusin', 'wheel'])
      addEventListener(type, touch, { signal: listening.signal, passive: true });
    return () => listening.abort();
  }, []);
}
