import { useState } from 'react';
import { useLanguage } from '../languages/language.ts';
import { call, useAction } from '../station/index.ts';
import { Button, Dialog, ErrorNotice, Form, TextField } from '../ui/index.ts';

export function OverrideDialog({ id, onClose }: { id: string; onClose: () => void }) {
  const { words, direction } = useLanguage();
  const [reason, setReason] = useState('');
  const override = useAction(() => call('door.override', { id, reason }).then(onClose));
  return (
    <div dir={direction}>
      <Dialog title={words.overrideTitle} closeLabel={words.close} onClose={onClose}>
        <Form onSubmit={override.run}>
          <TextField
            label={words.overrideReason}
            hint={words.overrideHint}
            value={reason}
            onChange={setReason}
            maxLength={300}
          />
          <ErrorNotice error={override.error} />
          <Button type="submit" variant="primary" busy={override.busy} disabled={reason.trim().length < 3}>
            {words.overrideConfirm}
          </Button>
        </Form>
      </Dialog>
    </div>
  );
}
