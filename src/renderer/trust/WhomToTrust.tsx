import { AddIssuer } from './AddIssuer.tsx';
import { ChooseList } from './lists/ChooseList.tsx';

/** Every way to trust someone: a published list, or one issuer. */
export function WhomToTrust({ initial, onDone }: { initial?: string; onDone: (files?: File[]) => void }) {
  const oneIssuer = {
    value: 'issuer',
    label: 'One issuer',
    hint: 'Scan one of its tickets or IDs, or give its address.',
    form: <AddIssuer onDone={onDone} />,
  };
  return <ChooseList initial={initial} further={oneIssuer} onDone={() => onDone()} />;
}
