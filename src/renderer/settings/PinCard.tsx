import { useState } from 'react';
import { PinForm } from '../lock/PinForm.tsx';
import { useTopic } from '../station/index.ts';
import { Button, Card, Dialog, Notice, Row, SavedBadge } from '../ui/index.ts';

export function PinCard() {
  const pinSet = useTopic('lock')?.pinSet;
  const [step, setStep] = useState<'shown' | 'editing' | 'saved'>('shown');
  return (
    <Card
      title="Operator PIN"
      description="Needed for this console and to leave the kiosk. The console locks again after five idle minutes."
    >
      {!pinSet && <Notice tone="warn">There is no PIN, so anybody at the door can open the console.</Notice>}
      <Row>
        <Button onClick={() => setStep('editing')}>{pinSet ? 'Change the PIN' : 'Set a PIN'}</Button>
        <SavedBadge shown={step === 'saved'} />
      </Row>
      {step === 'editing' && (
        <Dialog title="Operator PIN" onClose={() => setStep('shown')}>
          <PinForm onDone={() => setStep('saved')} />
        </Dialog>
      )}
    </Card>
  );
}
