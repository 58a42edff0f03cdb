import { useState } from 'react';
import { useLanguage } from '../languages/language.ts';
import { call, useAction, useTopic } from '../station/index.ts';
import { Button, Dialog, ErrorNotice, Form, TextField } from '../ui/index.ts';

function PinDialog({ onOpen, onClose }: { onOpen: () => void; onClose: () => void }) {
  const { words, direction } = useLanguage();
  const [pin, setPin] = useState('');
  const unlock = useAction(async () => {
    setPin('');
    await call('lock.unlock', { pin });
    onClose();
    onOpen();
  });
  return (
    <div dir={direction}>
      <Dialog title={words.people.needsPin} closeLabel={words.close} onClose={onClose}>
        <Form onSubmit={unlock.run}>
          <TextField type="password" inputMode="numeric" label={words.people.pin} value={pin} onChange={setPin} />
          <ErrorNotice error={unlock.error} />
          <Button type="submit" variant="primary" busy={unlock.busy}>
            {words.people.unlock}
          </Button>
        </Form>
      </Dialog>
    </div>
  );
}

/** `guarded(work)` asks for the PIN first, where the operator wants that. `dialog` has to be rendered. */
export function usePinGate() {
  const locked = useTopic('lock')?.locked;
  const closed = Boolean(useTopic('people')?.needsPin && locked);
  const [waiting, setWaiting] = useState<{ work: () => void }>();
  return {
    closed,
    guarded: (work: () => void) => (closed ? setWaiting({ work }) : work()),
    dialog: waiting && <PinDialog onOpen={waiting.work} onClose={() => setWaiting(undefined)} />,
  };
}
