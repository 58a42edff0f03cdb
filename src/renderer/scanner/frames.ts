import { createPreference } from './preference.ts';
import { createSightings } from './sightings.ts';

const pauseMs = 100;

// Outlives any one screen, so that a code still held after a visit to the console does not count again.
const justArrived = createSightings();

/** Reads codes from a playing video in a worker, one frame at a time. Returns what stops it. */
export function readFrames(video: HTMLVideoElement, onCode: (bytes: Uint8Array) => void, onFailure: () => void) {
  const worker = new Worker(new URL('./decoder.worker.ts', import.meta.url), { type: 'module' });
  const preferred = createPreference();
  let stopped = false;

  function sendFrame(): void {
    if (stopped) return;
    createImageBitmap(video).then(
      (frame) => worker.postMessage(frame, [frame]),
      // The video has no picture yet.
      () => setTimeout(sendFrame, pauseMs),
    );
  }

  worker.onmessage = ({ data }: MessageEvent<Uint8Array[]>) => {
    const now = performance.now();
    for (const bytes of preferred(justArrived(data, now), data, now)) onCode(bytes);
    setTimeout(sendFrame, pauseMs);
  };
  worker.onerror = () => stopped || onFailure();
  sendFrame();
  return () => {
    stopped = true;
    worker.terminate();
  };
}
