import { useEffect } from 'react';
import { call } from '../station/index.ts';

const renewMs = 2000;

/** Keeps discovery on for as long as the component is shown and its window is in the foreground. */
export function useDiscovery(): void {
  useEffect(() => {
    // In order, or a late start would undo a stop. A call that fails is made good by the next, or by the station's time-out.
    let calls: Promise<unknown> = Promise.resolve();
    function ask(name: 'vailix.startDiscovery' | 'vailix.stopDiscovery'): void {
      calls = calls.then(() => call(name)).catch(() => undefined);
    }
    const follow = () => ask(document.hidden ? 'vailix.stopDiscovery' : 'vailix.startDiscovery');

    follow();
    const timer = setInterval(() => document.hidden || follow(), renewMs);
    document.addEventListener('visibilitychange', follow);
    return () => {
      clearInterval(timer);
      document.removeEventListener('visibilitychange', follow);
      ask('vailix.stopDiscovery');
    };
  }, []);
}
