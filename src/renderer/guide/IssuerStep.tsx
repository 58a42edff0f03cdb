import { AddIssuer } from '../trust/AddIssuer.tsx';
import { Card } from '../ui/index.ts';

export function IssuerStep({ onDone }: { onDone: (files: File[]) => void }) {
  return (
    <Card>
      <AddIssuer onDone={onDone} />
    </Card>
  );
}
