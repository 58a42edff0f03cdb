import { useEffect, useEffectEvent, useSyncExternalStore } from 'react';
import { createWatchers } from '../ui/watchers.ts';
import { listenForScanner } from './keyboard.ts';

type Receiver = (bytes: Uint8Array) => void;

const receivers: Receiver[] = [];
const watchers = createWatchers();
let reading = false;

/** Listens for the life of the page. A code goes to `fallback` unless a screen has asked for the scanner. */
export function startKeyboardScanner(fallback: Receiver): void {
  listenForScanner({
    onCode: (text) => (receivers.at(-1) ?? fallback)(new TextEncoder().encode(text)),
    onReading(now) {
      if (now === reading) return;
      reading = now;
      watchers.notify();
    },
  });
}

/** Takes the scanner's codes for as long as the component is shown. */
export function useKeyboardScanner(onCode: Receiver): void {
  const receive = useEffectEvent(onCode);
  useEffect(() => {
    const receiver: Receiver = (bytes) => receive(bytes);
    receivers.push(receiver);
    return () => void receivers.splice(receivers.indexOf(receiver), 1);
  }, []);
}

export const useScannerIsTyping = () => useSyncExternalStore(watchers.subscribe, () => reading);
