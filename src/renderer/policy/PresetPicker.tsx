import { useState } from 'react';
import { call, useAction, useQuery } from '../station/index.ts';
import { Button, Choices, ErrorNotice, Form } from '../ui/index.ts';
import { samePolicy, type Policy, type PolicyView } from './draft.ts';

type Preset = PolicyView['presets'][number];

interface PresetChoicesProps {
  presets: Preset[];
  policy: Policy;
  onChoose: (preset: Preset) => void;
}

/** None is marked once the policy has been changed from its preset. */
export function PresetChoices({ presets, policy, onChoose }: PresetChoicesProps) {
  return (
    <Choices<string>
      label="Preset"
      value={presets.find((preset) => samePolicy(preset.policy, policy))?.name ?? ''}
      options={presets.map(({ name, title, description }) => ({ value: name, label: title, hint: description }))}
      onChange={(name) => presets.filter((preset) => preset.name === name).forEach(onChoose)}
    />
  );
}

export function PresetPicker({ onDone }: { onDone: () => void }) {
  const { data, error } = useQuery('policy.get');
  const [chosen, setChosen] = useState<Preset>();
  const save = useAction(async () => {
    if (chosen) await call('policy.usePreset', { name: chosen.name });
    onDone();
  });
  if (!data) return <ErrorNotice error={error} />;
  return (
    <Form onSubmit={save.run}>
      <PresetChoices presets={data.presets} policy={chosen?.policy ?? data.policy} onChoose={setChosen} />
      <ErrorNotice error={save.error} />
      <Button type="submit" variant="primary" busy={save.busy}>
        Use this policy
      </Button>
    </Form>
  );
}
