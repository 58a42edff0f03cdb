import { useState } from 'react';
import { useKeyboardScanner } from '../scanner/useKeyboardScanner.ts';
import { AddIssuer } from './AddIssuer.tsx';
import { ChooseList } from './lists/ChooseList.tsx';

/** Every way to trust someone: a published list, or one issuer. */
export function WhomToTrust({ initial, onDone }: { initial?: string; onDone: (files?: File[]) => void }) {
  // Whatever is chosen, a scan here is meant as a sample, and must not become a check-in.
  const [scans, setScans] = useState<Uint8Array[]>([]);
  useKeyboardScanner((code) => setScans([...scans, code]));
  const oneIssuer = {
    value: 'issuer',
    label: 'One issuer',
    hint: 'Scan one of its tickets or IDs, or give its address.',
    form: <AddIssuer scanned={scans.at(-1)} onDone={onDone} />,
  };
  return (
    <ChooseList
      key={scans.length}
      initial={scans.length ? oneIssuer.value : initial}
      further={oneIssuer}
      onDone={() => onDone()}
    />
  );
}
