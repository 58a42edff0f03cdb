import type { ReactNode } from 'react';
import { useAction } from '../station/index.ts';
import { Button, Dialog, ErrorNotice } from '../ui/index.ts';

interface ConfirmProps {
  title: string;
  verb: string;
  work: () => Promise<unknown>;
  onClose: () => void;
  children: ReactNode;
}

/** Asks before what cannot be undone. */
export function Confirm({ title, verb, work, onClose, children }: ConfirmProps) {
  const action = useAction(() => work().then(onClose));
  return (
    <Dialog
      title={title}
      onClose={onClose}
      actions={
        <>
          <Button onClick={onClose}>Cancel</Button>
          <Button variant="danger" busy={action.busy} onClick={action.run}>
            {verb}
          </Button>
        </>
      }
    >
      <p>{children}</p>
      <ErrorNotice error={action.error} />
    </Dialog>
  );
}
