import { useState } from 'react';
import type { OutputOf } from '../../server/console-api.ts';
import { call, useAction } from '../station/index.ts';
import { Card, Choices, Columns, Form, SaveRow, TextField } from '../ui/index.ts';

const consentModes = [
  { value: 'automatic', label: 'Accept at once', hint: 'One tap by either person pairs both.' },
  { value: 'explicit', label: 'Ask me first', hint: 'Nothing is stored until you press Accept.' },
] as const;

/** `unit` turns what is typed into the option's value. */
const numbers = {
  proximityThreshold: { label: 'Weakest signal (dBm)', hint: '-70 is about 2 metres. Empty lists everyone.', unit: 1 },
  bleDiscoveryTimeoutMs: { label: 'Stay listed (seconds)', hint: 'After a person was last heard.', unit: 1000 },
  rpiDurationMs: { label: 'New identifier every (minutes)', hint: 'As in your visitors’ app.', unit: 60_000 },
  rescanIntervalMs: { label: 'Between two pairings (minutes)', hint: 'With one person. 0 is no limit.', unit: 60_000 },
  reportDays: { label: 'Keep contacts (days)', hint: 'Older ones are deleted when you save.', unit: 1 },
};
type NumberOption = keyof typeof numbers;

export function Settings({ stored, onSaved }: { stored: OutputOf<'vailix.describe'>; onSaved: () => void }) {
  const [options, setOptions] = useState(stored.options);
  const [typed, setTyped] = useState<Partial<Record<NumberOption, string>>>({});
  const [appSecret, setAppSecret] = useState('');
  const textOf = (name: NumberOption) =>
    typed[name] ?? (options[name] === null ? '' : String(options[name] / numbers[name].unit));

  const save = useAction(async () => {
    const values = (Object.keys(numbers) as NumberOption[]).map(
      (name) => [name, textOf(name) === '' ? null : Math.round(Number(textOf(name)) * numbers[name].unit)] as const,
    );
    await call('vailix.configure', {
      options: { ...options, ...Object.fromEntries(values) },
      appSecret: appSecret.trim() || undefined,
    });
    setAppSecret('');
    onSaved();
  });

  const numberField = (name: NumberOption) => (
    <TextField
      type="number"
      step="any"
      label={numbers[name].label}
      hint={numbers[name].hint}
      value={textOf(name)}
      onChange={(text) => setTyped({ ...typed, [name]: text })}
    />
  );
  const textField = (name: 'reportUrl' | 'downloadUrl' | 'serviceUUID', label: string, hint: string) => (
    <TextField
      label={label}
      hint={hint}
      spellCheck={false}
      value={options[name]}
      onChange={(text) => setOptions({ ...options, [name]: text })}
    />
  );

  return (
    <Form onSubmit={() => save.run()}>
      <Card title="Pairing">
        <Choices
          label="When someone pairs with the station"
          options={consentModes}
          value={options.autoAcceptIncomingPairs ? 'automatic' : 'explicit'}
          onChange={(mode) => setOptions({ ...options, autoAcceptIncomingPairs: mode === 'automatic' })}
        />
        <Columns min={22}>
          {numberField('proximityThreshold')}
          {numberField('bleDiscoveryTimeoutMs')}
          {numberField('reportDays')}
          {numberField('rpiDurationMs')}
          {numberField('rescanIntervalMs')}
          {textField('serviceUUID', 'Service UUID', 'Change it only if your visitors’ app has its own.')}
        </Columns>
      </Card>
      <Card title="Report server" description="Whoever runs your visitors’ Vailix app gives you these.">
        <Columns>
          {textField('reportUrl', 'Report address', 'Starts with https://')}
          {textField('downloadUrl', 'Download address', 'Empty if it is the same.')}
          <TextField
            type="password"
            label="App secret"
            hint={stored.hasAppSecret ? 'One is stored. Leave this empty to keep it.' : 'Stored encrypted.'}
            value={appSecret}
            onChange={setAppSecret}
          />
        </Columns>
      </Card>
      <SaveRow save={save} />
    </Form>
  );
}
