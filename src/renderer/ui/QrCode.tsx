import { useEffect, useRef, useState } from 'react';
import { Notice } from './feedback.tsx';
import type { Outline } from './qr-outline.worker.ts';

// A dense code takes some 30 ms to encode, and the next one is due just when a visitor's result is, which goes first.
const replaceAfterMs = 120;
const encoder = new Worker(new URL('./qr-outline.worker.ts', import.meta.url), { type: 'module' });

function useOutline(text: string): Outline | undefined {
  const [outline, setOutline] = useState<Outline>();
  const delayMs = useRef(0);
  useEffect(() => {
    const receive = ({ data }: MessageEvent<Outline>) => data.text === text && setOutline(data);
    encoder.addEventListener('message', receive);
    const timer = setTimeout(() => encoder.postMessage(text), delayMs.current);
    delayMs.current = replaceAfterMs;
    return () => {
      clearTimeout(timer);
      encoder.removeEventListener('message', receive);
    };
  }, [text]);
  // Blank for a moment is better than a code that has been used.
  return outline?.text === text ? outline : undefined;
}

/** Black on white in both themes. `size` is a CSS width. */
export function QrCode({ text, label, size = '16rem' }: { text: string; label: string; size?: string }) {
  const outline = useOutline(text);
  const box = { className: 'qr-code', style: { width: size } };
  if (!outline) return <div {...box} />;
  if (!outline.drawing) return <Notice tone="bad">This is too long for a QR code.</Notice>;
  const { side, path } = outline.drawing;
  return (
    <svg {...box} role="img" aria-label={label} viewBox={`0 0 ${side} ${side}`}>
      <path d={path} fill="#000" shapeRendering="crispEdges" />
    </svg>
  );
}
