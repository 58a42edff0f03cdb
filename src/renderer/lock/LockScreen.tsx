import { Delete, Lock } from 'lucide-react';
import { useEffect, useState } from 'react';
import { LatestResult } from '../shell/LatestResult.tsx';
import { goTo } from '../shell/route.ts';
import { call, useAction } from '../station/index.ts';
import { Button, Form, TextField } from '../ui/index.ts';
import './lock.css';

/** A visitor who taps Console and walks off must not leave the door hidden. */
const backToDoorMs = 30_000;

export function LockScreen() {
  const [pin, setPin] = useState('');
  const unlock = useAction(async () => {
    setPin('');
    await call('lock.unlock', { pin });
  });

  useEffect(() => {
    const timer = setTimeout(() => goTo('door'), backToDoorMs);
    return () => clearTimeout(timer);
  }, [pin]);

  const digitKey = (digit: string) => (
    <Button key={digit} onClick={() => setPin(pin + digit)}>
      {digit}
    </Button>
  );
  return (
    <main className="centred">
      <div className="card stack lock">
        <h1>
          <Lock /> The console is locked
        </h1>
        <Form onSubmit={() => pin && unlock.run()}>
          <TextField
            label="PIN"
            type="password"
            inputMode="none"
            autoFocus
            value={pin}
            onChange={setPin}
            error={unlock.error?.message}
          />
          <div className="keypad">
            {Array.from('123456789', digitKey)}
            <Button
              variant="quiet"
              icon={Delete}
              aria-label="Delete the last digit"
              onClick={() => setPin(pin.slice(0, -1))}
            />
            {digitKey('0')}
            <Button type="submit" variant="primary" busy={unlock.busy}>
              Unlock
            </Button>
          </div>
        </Form>
        <Button variant="quiet" onClick={() => goTo('door')}>
          Back to the door
        </Button>
      </div>
      <LatestResult />
    </main>
  );
}
