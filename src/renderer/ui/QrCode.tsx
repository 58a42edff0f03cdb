import { create } from 'qrcode';
import { useMemo } from 'react';
import { Notice } from './feedback.tsx';

// ISO/IEC 18004 asks for four light modules on each side.
const quietZone = 4;

function outline(text: string): { side: number; path: string } | undefined {
  try {
    // A screen is never torn or smudged, so larger modules help a camera more than error correction does.
    const { modules } = create(text, { errorCorrectionLevel: 'L' });
    const { size, data } = modules;
    const rows = Array.from({ length: size }, (_, y) => data.subarray(y * size, (y + 1) * size).join(''));
    const bars = rows.flatMap((row, y) =>
      Array.from(
        row.matchAll(/1+/g),
        (run) => `M${run.index + quietZone} ${y + quietZone}h${run[0].length}v1h-${run[0].length}z`,
      ),
    );
    return { side: size + 2 * quietZone, path: bars.join('') };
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
