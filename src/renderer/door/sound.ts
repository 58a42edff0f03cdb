import { useEffect } from 'react';
import type { DoorResult } from '../../server/console-api.ts';

type Decision = DoorResult['decision'];

/** Told apart by shape as well as pitch: a rising pair, three even notes, one low buzz. */
const tunes: Record<Decision, { wave: OscillatorType; hertz: number[]; seconds: number }> = {
  accept: { wave: 'sine', hertz: [880, 1319], seconds: 0.14 },
  review: { wave: 'triangle', hertz: [659, 659, 659], seconds: 0.16 },
  reject: { wave: 'sawtooth', hertz: [185], seconds: 0.6 },
};

/** Later than this, a sound would be taken for the next visitor's. */
const staleAfterMs = 500;

let output: AudioContext | undefined;
const openOutput = () => (output ??= new AudioContext());

export async function playSound(decision: Decision): Promise<void> {
  const audio = openOutput();
  const askedAt = performance.now();
  // A browser holds this back until its first click or key.
  await audio.resume();
  if (performance.now() - askedAt > staleAfterMs) return;
  const { wave, hertz, seconds } = tunes[decision];
  for (const [index, frequency] of hertz.entries()) {
    const start = audio.currentTime + index * seconds;
    const note = new OscillatorNode(audio, { type: wave, frequency });
    const volume = new GainNode(audio);
    volume.gain.setValueAtTime(0.35, start).exponentialRampToValueAtTime(0.02, start + seconds);
    note.connect(volume).connect(audio.destination);
    note.start(start);
    note.stop(start + seconds);
  }
}

export function useResultSound(result: DoorResult | undefined, enabled: boolean): void {
  const { id, decision } = result ?? {};
  useEffect(() => {
    if (!enabled) return;
    // Opening the sound card blocks the page, so it is done before the first visitor comes.
    openOutput();
    if (decision) void playSound(decision);
  }, [id, decision, enabled]);
}
