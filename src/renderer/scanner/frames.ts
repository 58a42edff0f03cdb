import { createPreference } from './preference.ts';
import { createSightings } from './sightings.ts';

export interface DecodedFrame {
  codes: Uint8Array[];
  /** A code was found that is still too blurred to read. */
  hasUnreadCode: boolean;
}

/** The camera is watched all day, so the decoder mostly rests. A code that is coming into focus gets every frame. */
const pauseMs = 60;
const focusingPauseMs = 15;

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

  worker.onmessage = ({ data: { codes, hasUnreadCode } }: MessageEvent<DecodedFrame>) => {
    const now = performance.now();
    for (const bytes of preferred(justArrived(codes, now), codes, now)) onCode(bytes);
    setTimeout(sendFrame, hasUnreadCode ? focusingPauseMs : pauseMs);
  };
  worker.onerror = () => stopped || onFailure();
  sendFrame();
  return () => {
    stopped = true;
    worker.terminate();
  };
}
