import { createPreference, looksLikeCredential } from './preference.ts';
import { createSightings } from './sightings.ts';

export interface FrameToDecode {
  frame: VideoFrame;
  sharpened: boolean;
}

export interface DecodedFrame {
  codes: Uint8Array[];
  /** A code was found that is still too blurred to read. */
  hasUnreadCode: boolean;
  hasMoved: boolean;
}

/** The camera is watched all day, so the decoder rests while the picture is still, or its code has been read. */
const pauseMs = 60;
/** A code that swings into view is first too blurred to be found at all. For this long, every frame is looked at. */
const settlingMs = 400;

// Outlives any one screen, so that a code still held after a visit to the console does not count again.
const justArrived = createSightings();

/** Undefined while the video has no picture. */
function currentFrame(video: HTMLVideoElement): VideoFrame | undefined {
  try {
    return new VideoFrame(video);
  } catch (error) {
    if (error instanceof DOMException) return undefined;
    throw error;
  }
}

/** Reads codes from a playing video in a worker, one frame at a time. Returns what stops it. */
export function readFrames(video: HTMLVideoElement, onCode: (bytes: Uint8Array) => void, onFailure: () => void) {
  const worker = new Worker(new URL('./decoder.worker.ts', import.meta.url), { type: 'module' });
  const preferred = createPreference();
  let stopped = false;
  let hurryUntil = 0;
  let sent = 0;

  function sendFrame(): void {
    if (stopped) return;
    // Sharpening also brings out noise and the pattern of a phone's screen, so some frames are read as they are.
    const sharpened = performance.now() < hurryUntil && ++sent % 3 > 0;
    const frame = currentFrame(video);
    if (frame) worker.postMessage({ frame, sharpened } satisfies FrameToDecode, [frame]);
    else setTimeout(sendFrame, pauseMs);
  }

  /** With a timer beside it, since a window that is hidden is told of no frames. */
  function awaitFrame(): void {
    const timer = setTimeout(proceed, pauseMs);
    const request = video.requestVideoFrameCallback(proceed);
    function proceed(): void {
      clearTimeout(timer);
      video.cancelVideoFrameCallback(request);
      sendFrame();
    }
  }

  worker.onmessage = ({ data: { codes, hasUnreadCode, hasMoved } }: MessageEvent<DecodedFrame>) => {
    const now = performance.now();
    for (const bytes of preferred(justArrived(codes, now), codes, now)) onCode(bytes);
    if (hasUnreadCode || hasMoved) hurryUntil = now + settlingMs;
    if (now < hurryUntil && !codes.some(looksLikeCredential)) awaitFrame();
    else setTimeout(sendFrame, pauseMs);
  };
  worker.onerror = () => stopped || onFailure();
  sendFrame();
  return () => {
    stopped = true;
    worker.terminate();
  };
}
