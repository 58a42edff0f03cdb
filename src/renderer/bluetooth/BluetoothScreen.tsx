import { useEffect } from 'react';
import type { OutputOf } from '../../server/console-api.ts';
import { BluetoothSteps } from '../door/BluetoothSteps.tsx';
import { call, useAction, useInterval, useQuery, useTopic } from '../station/index.ts';
import { Badge, Button, Card, ErrorNotice, Facts, Notice, Page } from '../ui/index.ts';
import { AdapterSettings } from './AdapterSettings.tsx';
import { PhoneIdCard } from './PhoneIdCard.tsx';

type StatusProps = Pick<OutputOf<'bluetooth.describe'>, 'state'> & OutputOf<'bluetooth.adapters'>;

function Status({ state, adapters, dongleNeeded }: StatusProps) {
  const { step, progress, problem } = useTopic('bluetooth') ?? {};
  const cancel = useAction(() => call('bluetooth.cancel'));
  const tone = state.status === 'unavailable' && state.problem.code !== 'radio-off' ? 'warn' : 'neutral';
  const name = state.status === 'ready' && adapters.find(({ radio }) => radio === state.adapter)?.name;
  const asksForDongle = dongleNeeded && state.status === 'unavailable';
  const badge =
    state.status === 'starting' ? (
      <Badge>Starting</Badge>
    ) : (
      <Badge tone={problem ? tone : 'good'}>{problem ? 'Not in use' : step ? 'A phone is connected' : 'Ready'}</Badge>
    );

  return (
    <Card title="Status" actions={badge}>
      {asksForDongle && (
        <Notice tone={tone} title="This computer needs a Bluetooth dongle.">
          {dongleNeeded} {adapters.length > 0 && 'If it is plugged in, choose it below.'}
        </Notice>
      )}
      {problem && !(asksForDongle && ['adapter-unsupported', 'radio-off'].includes(problem.code)) && (
        <Notice tone={tone} title={problem.message}>
          {problem.remedy}
        </Notice>
      )}
      {state.status === 'ready' && <Facts items={[['Adapter', name || <code>{state.adapter}</code>]]} />}
      {state.status === 'unavailable' && tone === 'warn' && (
        <p className="small muted">
          The other channels go on, and Bluetooth returns by itself when it can. Detail: {state.problem.detail}
        </p>
      )}
      {step && (
        <>
          <BluetoothSteps step={step} progress={progress} />
          <Button onClick={() => cancel.run()}>Disconnect the phone</Button>
        </>
      )}
      <ErrorNotice error={cancel.error} />
    </Card>
  );
}

const surveyIntervalMs = 3_000;

export function BluetoothScreen() {
  const { data, error, reload } = useQuery('bluetooth.describe');
  const survey = useQuery('bluetooth.adapters');
  const { uri, problem } = useTopic('bluetooth') ?? {};
  useEffect(reload, [reload, uri, problem?.code]);
  useInterval(() => survey.loading || survey.reload(), surveyIntervalMs);
  const { adapters = [], dongleNeeded } = survey.data ?? {};

  return (
    <Page title="Bluetooth" description="Inji wallets and IDs on phones check in by Bluetooth, with no network at all.">
      <ErrorNotice error={error ?? survey.error} />
      {data && <Status state={data.state} adapters={adapters} dongleNeeded={dongleNeeded} />}
      {data && <AdapterSettings stored={data} adapters={adapters} needsDongle={!!dongleNeeded} onSaved={reload} />}
      <PhoneIdCard />
    </Page>
  );
}
