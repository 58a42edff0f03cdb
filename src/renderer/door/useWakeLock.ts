import { useEffect } from 'react';

/** Keeps a browser's display awake. The desktop app refuses this and does it by its own means. */
export function useWakeLock(): void {
  useEffect(() => {
    let lock: Promise<WakeLockSentinel | undefined>;
    const request = () => {
      lock = navigator.wakeLock.request().catch(() => undefined);
    };
    request();
    // The browser drops the lock whenever the window is hidden.
    document.addEventListener('visibilitychange', request);
    return () => {
      document.removeEventListener('visibilitychange', request);
      void lock.then((held) => held?.release());
    };
  }, []);
}
