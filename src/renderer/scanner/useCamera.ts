import { useEffect, useState } from 'react';

export type CameraProblem = 'camera-missing' | 'camera-denied' | 'camera-failed';

export interface Camera {
  stream?: MediaStream;
  problem?: CameraProblem;
  /** The labels of the cameras that are plugged in. */
  labels: string[];
  /** Gives the camera up, and opens it again in a moment. */
  fail?: () => void;
}

const retryMs = 3000;

const listCameras = async () =>
  (await navigator.mediaDevices.enumerateDevices()).filter(({ kind }) => kind === 'videoinput');

/** The camera with this label, or else any: a door with its second-best camera still works. */
async function openCamera(label: string): Promise<MediaStream> {
  const chosen = (await listCameras()).find((camera) => label && camera.label === label);
  // A code with a face in it needs about 400 pixels across.
  const size = { width: { ideal: 1920 }, height: { ideal: 1080 } };
  return navigator.mediaDevices.getUserMedia({ video: { ...size, deviceId: chosen && { exact: chosen.deviceId } } });
}

function problemOf(error: unknown): CameraProblem {
  const name = error instanceof Error ? error.name : '';
  if (name === 'NotFoundError') return 'camera-missing';
  return name === 'NotAllowedError' ? 'camera-denied' : 'camera-failed';
}

function release(stream: MediaStream | undefined): void {
  for (const track of stream?.getTracks() ?? []) track.stop();
}

/** Keeps a camera open through unplugging and plugging in. Returns what closes it. */
function keepOpen(label: string, report: (camera: Camera) => void): () => void {
  let stream: MediaStream | undefined;
  let retry: number | undefined;
  let attempt = 0;

  function close(): number {
    clearTimeout(retry);
    release(stream);
    stream = undefined;
    return ++attempt;
  }

  function giveUp(problem: CameraProblem): void {
    close();
    report({ problem, labels: [] });
    // Asking again after a refusal would bring the browser's prompt back every few seconds.
    if (problem !== 'camera-denied') retry = window.setTimeout(() => void open(), retryMs);
  }

  async function open(): Promise<void> {
    const mine = close();
    try {
      const opened = await openCamera(label);
      const labels = (await listCameras()).map((camera) => camera.label);
      if (mine !== attempt) {
        release(opened);
        return;
      }
      stream = opened;
      opened.getVideoTracks()[0]?.addEventListener('ended', () => giveUp('camera-missing'));
      report({ stream, labels, fail: () => giveUp('camera-failed') });
    } catch (error) {
      if (mine === attempt) giveUp(problemOf(error));
    }
  }

  const reopen = () => void open();
  navigator.mediaDevices.addEventListener('devicechange', reopen);
  reopen();
  return () => {
    navigator.mediaDevices.removeEventListener('devicechange', reopen);
    close();
  };
}

const closed: Camera = { labels: [] };

export function useCamera({ camera: enabled, cameraLabel }: { camera: boolean; cameraLabel: string }): Camera {
  const [camera, setCamera] = useState(closed);
  useEffect(() => (enabled ? keepOpen(cameraLabel, setCamera) : undefined), [enabled, cameraLabel]);
  return enabled ? camera : closed;
}
