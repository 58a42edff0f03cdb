import { KeyRound } from 'lucide-react';
import { useState } from 'react';
import { call } from '../station/index.ts';
import { Button, TextField } from '../ui/index.ts';
import { PinForm } from './PinForm.tsx';

/** The console stays locked: the operator writes the next recovery code down, and then unlocks with the new PIN. */
export function RecoverScreen({ onBack }: { onBack: () => void }) {
  const [code, setCode] = useState('');
  return (
    <div className="card stack lock recover">
      <h1>
        <KeyRound /> Replace a lost PIN
      </h1>
      <PinForm save={(pin) => call('lock.recover', { code, pin })} onDone={onBack}>
        <TextField
          label="Recovery code"
          hint="It was shown when the PIN was set. If it is lost too, see the operator’s guide."
          autoFocus
          required
          value={code}
          onChange={setCode}
        />
      </PinForm>
      <Button variant="quiet" onClick={onBack}>
        Back
      </Button>
    </div>
  );
}
