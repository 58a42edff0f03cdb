import { Circle, CircleCheck } from 'lucide-react';
import { useLanguage } from '../languages/language.ts';
import { call, useAction } from '../station/index.ts';
import { Button, Progress, Spinner } from '../ui/index.ts';

const steps = ['connected', 'secured', 'receiving', 'checking'] as const;

export function BluetoothSteps({ step, progress }: { step: (typeof steps)[number]; progress?: number }) {
  const { words } = useLanguage();
  const cancel = useAction(() => call('bluetooth.cancel'));
  const reached = steps.indexOf(step);
  return (
    <div className="channel-steps">
      <ol>
        {steps.map((name, index) => (
          <li key={name} data-reached={index <= reached} aria-current={index === reached ? 'step' : undefined}>
            {index < reached ? <CircleCheck /> : index === reached ? <Spinner /> : <Circle />}
            {words.steps[name]}
          </li>
        ))}
      </ol>
      <Progress label={words.bluetooth} value={step === 'checking' ? 1 : (progress ?? 0)} />
      {step !== 'checking' && (
        <Button small variant="quiet" onClick={() => cancel.run()}>
          {words.cancel}
        </Button>
      )}
    </div>
  );
}
