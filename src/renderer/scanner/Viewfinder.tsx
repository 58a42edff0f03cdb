import { useEffect, useEffectEvent, useRef } from 'react';
import { readFrames } from './frames.ts';
import type { Camera } from './useCamera.ts';
import './scanner.css';

interface ViewfinderProps {
  camera: Camera;
  label: string;
  /** Without it, the picture only helps to aim. */
  onCode?: (bytes: Uint8Array) => void;
}

export function Viewfinder({ camera: { stream, fail }, label, onCode }: ViewfinderProps) {
  const ref = useRef<HTMLVideoElement>(null);
  const receive = useEffectEvent((bytes: Uint8Array) => onCode?.(bytes));
  const reads = onCode !== undefined;

  useEffect(() => {
    const video = ref.current;
    if (!video || !stream) return;
    video.srcObject = stream;
    // The autoplay attribute would wait for the element to be in sight.
    video.play().catch(() => undefined);
    if (!reads) return;
    return readFrames(
      video,
      (bytes) => receive(bytes),
      () => fail?.(),
    );
  }, [stream, fail, reads]);

  return (
    <div className="viewfinder" role="img" aria-label={label}>
      <video ref={ref} muted playsInline aria-hidden="true" />
      <svg viewBox="0 0 100 100">
        <path d="M14 32V20q0-6 6-6h12M68 14h12q6 0 6 6v12M86 68v12q0 6-6 6H68M32 86H20q-6 0-6-6V68" />
      </svg>
    </div>
  );
}
