import { useEffect, useState } from 'react';
import type { OutputOf } from '../../server/console-api.ts';
import { BluetoothSteps } from '../door/BluetoothSteps.tsx';
import { call, useAction, useQuery, useTopic } from '../station/index.ts';
import {
  Badge,
  Button,
  Card,
  Choices,
  Columns,
  ErrorNotice,
  Facts,
  Form,
  Notice,
  Page,
  Row,
  TextField,
} from '../ui/index.ts';

type Description = OutputOf<'bluetooth.describe'>;

const modes = [
  { value: 'auto', label: 'Automatic', hint: 'Built in, on Linux only.' },
  { value: 'named', label: 'A named adapter', hint: 'Such as a serial or USB dongle.' },
  { value: 'off', label: 'Off', hint: 'The door shows no Bluetooth code.' },
] as const;

function Status({ state }: Pick<Description, 'state'>) {
  const { step, progress, problem } = useTopic('bluetooth') ?? {};
  const cancel = useAction(() => call('bluetooth.cancel'));
  const tone = state.status === 'unavailable' && state.problem.code !== 'radio-off' ? 'warn' : 'neutral';
  const badge =
    state.status === 'starting' ? (
      <Badge>Starting</Badge>
    ) : (
      <Badge tone={problem ? tone : 'good'}>{problem ? 'Not in use' : step ? 'A phone is connected' : 'Ready'}</Badge>
    );

  return (
    <Card title="Status" actions={badge}>
      {problem && (
        <Notice tone={tone} title={problem.message}>
          {problem.remedy}
        </Notice>
      )}
      {state.status === 'ready' && <Facts items={[['Adapter', <code>{state.adapter}</code>]]} />}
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

function Settings({ stored, onSaved }: { stored: Description; onSaved: () => void }) {
  const storedMode = stored.radio === 'auto' || stored.radio === 'off' ? stored.radio : 'named';
  const [mode, setMode] = useState<(typeof modes)[number]['value']>(storedMode);
  const [adapter, setAdapter] = useState(storedMode === 'named' ? stored.radio : '');
  const [name, setName] = useState(stored.name);
  const save = useAction(async () => {
    await call('bluetooth.configure', { radio: mode === 'named' ? adapter : mode, name });
    onSaved();
  });

  return (
    <Card title="Adapter" description={stored.fixed && 'The adapter was set when Lintel was started, for this run.'}>
      <Form onSubmit={() => save.run()}>
        <Choices label="Which adapter" value={mode} onChange={setMode} options={modes} disabled={stored.fixed} />
        <Columns>
          {mode === 'named' && (
            <TextField
              label="Adapter"
              hint="Such as uart:/dev/ttyACM0, uart:COM3, usb:0a12:0001 or hci:1. After a comma, a second one for Vailix."
              value={adapter}
              onChange={setAdapter}
              disabled={stored.fixed}
              spellCheck={false}
            />
          )}
          <TextField
            label="Name on the air"
            hint="Up to 14 letters, digits, _ or -. Anyone in range can read it."
            value={name}
            onChange={setName}
            maxLength={14}
          />
        </Columns>
        <ErrorNotice error={save.error} />
        <Row>
          <Button type="submit" variant="primary" busy={save.busy}>
            Save
          </Button>
          <span role="status">{save.done && <Badge tone="good">Saved</Badge>}</span>
        </Row>
      </Form>
    </Card>
  );
}

export function BluetoothScreen() {
  const { data, error, reload } = useQuery('bluetooth.describe');
  const { uri, problem } = useTopic('bluetooth') ?? {};
  useEffect(reload, [reload, uri, problem?.code]);

  return (
    <Page title="Bluetooth" description="Inji wallets hand over a credential by Bluetooth, with no network at all.">
      <ErrorNotice error={error} />
      {data && <Status state={data.state} />}
      {data && <Settings stored={data} onSaved={reload} />}
    </Page>
  );
}
