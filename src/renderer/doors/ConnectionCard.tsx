import { useState } from 'react';
import type { OutputOf } from '../../server/console-api.ts';
import { call, useAction } from '../station/index.ts';
import { Button, Card, Dialog, ErrorNotice, Facts } from '../ui/index.ts';
import { JoinForm } from './JoinForm.tsx';

type Joined = NonNullable<OutputOf<'hub.status'>['joined']>;

export function ConnectionCard({ joined, onChanged }: { joined: Joined; onChanged: () => void }) {
  const [dialog, setDialog] = useState<'change' | 'leave'>();
  const close = () => setDialog(undefined);
  function changed(): void {
    close();
    onChanged();
  }
  const leave = useAction(() => call('hub.leave').then(changed));
  return (
    <Card
      title="Hub"
      actions={
        <>
          <Button onClick={() => setDialog('change')}>Change</Button>
          <Button onClick={() => setDialog('leave')}>Leave</Button>
        </>
      }
    >
      <Facts
        items={[
          ['Address', <code key="address">{joined.address}</code>],
          ['Encryption', joined.encrypted ? 'TLS' : 'None'],
        ]}
      />
      {dialog === 'change' && (
        <Dialog wide title="Change the hub’s address" onClose={close}>
          <JoinForm current={joined.address} onJoined={changed} />
        </Dialog>
      )}
      {dialog === 'leave' && (
        <Dialog
          title="Leave the hub?"
          onClose={close}
          actions={
            <Button variant="danger" busy={leave.busy} onClick={leave.run}>
              Leave the hub
            </Button>
          }
        >
          <p>
            This door will no longer know of passes used at the others, and the hub will not hear of what it has not
            been sent yet. Both logs stay as they are.
          </p>
          <ErrorNotice error={leave.error} />
        </Dialog>
      )}
    </Card>
  );
}
