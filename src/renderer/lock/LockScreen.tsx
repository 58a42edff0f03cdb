import { Delete, Lock } from 'lucide-react';
import { useEffect, useState } from 'react';
import { LatestResult } from '../shell/LatestResult.tsx';
import { goTo } from '../shell/route.ts';
import { call, useAction } from '../station/index.ts';
import { Button, Form, Row, TextField } from '../ui/index.ts';
import { RecoverScreen } from './RecoverScreen.tsx';
import './lock.css';

/** A visitor who taps Console and walks off must not leave the door hidden. */
const backToDoorMs = 30_000;
/** Long enough to copy one code in and another out. */
const recoveryMs = 180_000;

export function LockScreen() {
  const [pin, setPin] = useState('');
  const [recovering, setRecovering] = useState(false);
  const unlock = useAction(async () => {
    setPin('');
    await call('lock.unlock', { pin });
  });

  useEffect(() => {
    const timer = setTimeout(() => goTo('door'), recovering ? recoveryMs : backToDoorMs);
    return () => clearTimeout(timer);
  }, [pin, recovering]);

  if (recovering) {
    return (
      <main className="centred">
        <RecoverScreen onBack={() => setRecovering(false)} />
        <LatestResult />
      </main>
    );
  }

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
        <Row align="between">
          <Button variant="quiet" small onClick={() => goTo('door')}>
            Back to the door
          </Button>
          <Button variant="quiet" small onClick={() => setRecovering(true)}>
            Lost the PIN?
          </Button>
        </Row>
      </div>
      <LatestResult />
    </main>
  );
}
