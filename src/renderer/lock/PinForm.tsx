import { useState, type ReactNode } from 'react';
import { call, Failure, useAction } from '../station/index.ts';
import { Button, Columns, ErrorNotice, Form, Stack, TextField } from '../ui/index.ts';
import './lock.css';

interface PinFormProps {
  onDone: () => void;
  save?: (pin: string) => Promise<{ recoveryCode: string }>;
  /** Fields that come before the PIN. */
  children?: ReactNode;
}

export function PinForm({ onDone, save: store = (pin) => call('lock.setPin', { pin }), children }: PinFormProps) {
  const [pin, setPin] = useState('');
  const [again, setAgain] = useState('');
  const save = useAction(async () => {
    if (pin !== again) throw new Failure('pin-mismatch', 'The two PINs differ.');
    return store(pin);
  });
  if (save.result) {
    return (
      <Stack>
        <p>
          The PIN is set. If it is ever lost, this code replaces it. Write it down now, and keep it away from the door.
        </p>
        <output className="recovery-code" aria-label="Recovery code">
          {save.result.recoveryCode}
        </output>
        <Button variant="primary" autoFocus onClick={onDone}>
          I have written it down
        </Button>
      </Stack>
    );
  }
  const digits = { type: 'password', inputMode: 'numeric', required: true } as const;
  return (
    <Form onSubmit={save.run}>
      {children}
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
