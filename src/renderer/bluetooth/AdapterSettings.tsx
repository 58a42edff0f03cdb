import { useState } from 'react';
import type { OutputOf } from '../../server/console-api.ts';
import { call, useAction } from '../station/index.ts';
import { Card, Choices, Columns, Form, SaveRow, Select, TextField } from '../ui/index.ts';

type FoundAdapter = OutputOf<'bluetooth.adapters'>['adapters'][number];

interface Props {
  stored: OutputOf<'bluetooth.describe'>;
  adapters: FoundAdapter[];
  needsDongle: boolean;
  onSaved: () => void;
}

const autoOption = { value: 'auto', label: 'Automatic', hint: 'The computer’s own Bluetooth.' };
const typedOption = { value: 'typed', label: 'Another adapter', hint: 'One that is not listed here.' };
const offOption = { value: 'off', label: 'Off', hint: 'The door shows no Bluetooth code.' };
const noSecondOption = { value: '', label: 'None: Vailix borrows the door’s' };

function hintFor({ kind, radio }: FoundAdapter): string {
  const place = radio.slice(kind.length + 1);
  if (kind === 'hci') return `Listed by Linux as hci${place}.`;
  if (kind === 'usb') return 'Needs the WinUSB driver.';
  return place.includes('/by-id/') ? 'Needs HCI firmware.' : `On ${place}. Needs HCI firmware.`;
}

export function AdapterSettings({ stored, adapters, needsDongle, onSaved }: Props) {
  const [radio, setRadio] = useState(stored.radio);
  const [typing, setTyping] = useState(false);
  const [name, setName] = useState(stored.name);
  const save = useAction(async () => {
    await call('bluetooth.configure', { radio, name });
    onSaved();
  });

  const found = adapters.map((adapter) => ({ value: adapter.radio, label: adapter.name, hint: hintFor(adapter) }));
  const [first = '', second = ''] = radio.split(/,\s*(?=(?:hci|uart|usb|socket):)/);
  const others = [noSecondOption, ...found.filter(({ value }) => value !== first)];
  const isFound = found.some(({ value }) => value === first) && others.some(({ value }) => value === second);
  const choice =
    !typing && (isFound || radio === autoOption.value || radio === offOption.value) ? first : typedOption.value;
  const auto = needsDongle ? { ...autoOption, hint: 'Does not work on this computer.' } : autoOption;

  function choose(value: string): void {
    setTyping(value === typedOption.value);
    if (value !== typedOption.value) setRadio(value);
    else if (!isFound) setRadio('');
  }

  const searching = `${needsDongle && found.length === 0 ? 'No dongle is plugged in. ' : ''}A dongle appears here when you plug it in.`;
  return (
    <Card
      title="Adapter"
      description={stored.fixed ? 'The adapter was set when Lintel was started, for this run.' : searching}
    >
      <Form onSubmit={() => save.run()}>
        <Choices
          label="Which adapter"
          value={choice}
          onChange={choose}
          options={[auto, ...found, typedOption, offOption]}
          disabled={stored.fixed}
        />
        <Columns>
          {choice === typedOption.value && (
            <TextField
              label="Adapter"
              hint="Such as uart:/dev/ttyACM0, uart:COM3@115200 or hci:1. After a comma, a second one for Vailix."
              value={radio}
              onChange={(text) => {
                setTyping(true);
                setRadio(text);
              }}
              disabled={stored.fixed}
              spellCheck={false}
            />
          )}
          {choice !== typedOption.value && isFound && others.length > 1 && (
            <Select
              label="Second adapter, for Vailix"
              value={second}
              onChange={(value) => setRadio(value ? `${first},${value}` : first)}
              options={others}
              disabled={stored.fixed}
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
        <SaveRow save={save} />
      </Form>
    </Card>
  );
}
