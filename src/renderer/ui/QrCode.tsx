import { create } from 'qrcode';
import { useMemo } from 'react';
import { Notice } from './feedback.tsx';

// ISO/IEC 18004 asks for four light modules on each side.
const quietZone = 4;

function outline(text: string): { side: number; path: string } | undefined {
  try {
    // A screen is never torn or smudged, so larger modules help a camera more than error correction does.
    const { modules } = create(text, { errorCorrectionLevel: 'L' });
    const squares = Array.from(modules.data, (dark, index) =>
      dark ? `M${(index % modules.size) + quietZone} ${Math.floor(index / modules.size) + quietZone}h1v1h-1z` : '',
    );
    return { side: modules.size + 2 * quietZone, path: squares.join('') };
  } catch {
    return undefined;
  }
}

/** Black on white in both themes. `size` is a CSS width. */
export function QrCode({ text, label, size = '16rem' }: { text: string; label: string; size?: string }) {
  const code = useMemo(() => outline(text), [text]);
  if (!code) return <Notice tone="bad">This is too long for a QR code.</Notice>;
  return (
    <svg
      className="qr-code"
      role="img"
      aria-label={label}
      viewBox={`0 0 ${code.side} ${code.side}`}
      style={{ width: size }}
    >
      <path d={code.path} fill="#000" shapeRendering="crispEdges" />
    </svg>
  );
}
