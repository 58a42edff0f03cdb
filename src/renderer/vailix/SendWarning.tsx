import { useState } from 'react';
import { call, useAction } from '../station/index.ts';
import {
  Button,
  Card,
  Checkbox,
  Columns,
  Dialog,
  ErrorNotice,
  Facts,
  Form,
  Notice,
  TextArea,
  toggled,
} from '../ui/index.ts';
import { formatDay } from './day.ts';

export function SendWarning({ days, possible }: { days: string[]; possible: boolean }) {
  const [ticked, setTicked] = useState<string[]>([]);
  const [note, setNote] = useState('');
  const [confirming, setConfirming] = useState(false);
  const chosen = days.filter((day) => ticked.includes(day));
  const send = useAction(async () => {
    const metadata = note.trim() ? { note: note.trim() } : undefined;
    await call('vailix.report', { days: chosen, metadata, confirmed: true });
    setConfirming(false);
    setTicked([]);
    setNote('');
  });

  function review(): void {
    send.reset();
    setConfirming(true);
  }

  return (
    <Card
      title="Warn contacts"
      description="Everyone who paired with this station on the chosen days is told by their app."
    >
      <Form onSubmit={review}>
        <fieldset className="field">
          <legend>Days</legend>
          <Columns min={9}>
            {days.map((day) => (
              <Checkbox
                key={day}
                label={formatDay(day)}
                checked={chosen.includes(day)}
                onChange={(checked) => setTicked(toggled(chosen, day, checked))}
              />
            ))}
          </Columns>
        </fieldset>
        <TextArea
          label="Message"
          hint="Optional. It is encrypted for those who paired. Leave out names."
          rows={2}
          value={note}
          onChange={setNote}
        />
        <Button type="submit" disabled={!possible || chosen.length === 0}>
          Review the warning
        </Button>
      </Form>
      {send.done && <Notice tone="good">The warning has been sent.</Notice>}
      {confirming && (
        <Dialog
          title="Send this warning?"
          onClose={() => setConfirming(false)}
          actions={
            <>
              <Button onClick={() => setConfirming(false)}>Cancel</Button>
              <Button variant="danger" busy={send.busy} onClick={() => send.run()}>
                Send the warning
              </Button>
            </>
          }
        >
          <p>The station’s identifiers for these days become public. This cannot be taken back or corrected.</p>
          <Facts
            items={[
              ['Days', chosen.map(formatDay).join('; ')],
              ['Message', note.trim() || 'None'],
            ]}
          />
          <ErrorNotice error={send.error} />
        </Dialog>
      )}
    </Card>
  );
}
