import { useState } from 'react';
import { call, Failure, useAction } from '../station/index.ts';
import { Button, Columns, ErrorNotice, Form, TextField } from '../ui/index.ts';

export function PinForm({ onDone }: { onDone: () => void }) {
  const [pin, setPin] = useState('');
  const [again, setAgain] = useState('');
  const save = useAction(async () => {
    if (pin !== again) throw new Failure('pin-mismatch', 'The two PINs differ.');
    await call('lock.setPin', { pin });
    onDone();
  });
  const digits = { type: 'password', inputMode: 'numeric', required: true } as const;
  return (
    <Form onSubmit={save.run}>
      <Columns min={11}>
        <TextField label="New PIN" hint="4 to 12 digits." {...digits} value={pin} onChange={setPin} />
        <TextField label="Repeat the PIN" {...digits} value={again} onChange={setAgain} />
      </Columns>
      <ErrorNotice error={save.error} />
      <Button type="submit" variant="primary" busy={save.busy}>
        Set PIN
      </Button>
    </Form>
  );
}
