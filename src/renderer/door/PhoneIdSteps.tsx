import { BluetoothSearching, IdCard, Smartphone } from 'lucide-react';
import { useLanguage } from '../languages/language.ts';
import { call, useAction } from '../station/index.ts';
import { Button, Progress } from '../ui/index.ts';
import './phone-id.css';

const steps = {
  waiting: { Icon: BluetoothSearching, progress: 0.1 },
  connecting: { Icon: BluetoothSearching, progress: 0.25 },
  approving: { Icon: Smartphone, progress: 0.5 },
  receiving: { Icon: IdCard, progress: 0.75 },
  checking: { Icon: IdCard, progress: 1 },
};

export type PhoneIdStep = keyof typeof steps;

/** How far a visitor has come who shows an ISO/IEC 18013-5 code. The door's title names the step. */
export function PhoneIdSteps({ step, forVisitors }: { step: PhoneIdStep; forVisitors: boolean }) {
  const { words } = useLanguage();
  const cancel = useAction(() => call('mdoc.cancel'));
  const { Icon, progress } = steps[step];
  return (
    <div className="channel-steps phone-id-steps">
      <Icon />
      <Progress label={words.phoneId.steps[step]} value={progress} />
      {!forVisitors && (
        <Button small variant="quiet" disabled={step === 'checking'} onClick={() => cancel.run()}>
          {words.cancel}
        </Button>
      )}
    </div>
  );
}
