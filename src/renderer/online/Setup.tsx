import { useState } from 'react';
import { LeaveGuard } from '../shell/LeaveGuard.tsx';
import { call, useAction } from '../station/index.ts';
import { Button, ErrorNotice, Notice, Row, Stack } from '../ui/index.ts';
import { draftOf, setupOf, type Description, type Draft } from './draft.ts';
import { ReachCard } from './ReachCard.tsx';
import { WalletsCard } from './WalletsCard.tsx';

export function Setup({ description, onChanged }: { description: Description; onChanged: () => void }) {
  const [draft, setDraft] = useState(() => draftOf(description.setup));
  const [unsaved, setUnsaved] = useState(false);
  const testable = description.fixed || draft.way !== 'closed';
  const test = useAction(() => call('online.test'));
  const save = useAction(async () => {
    test.reset();
    await call('online.change', setupOf(draft));
    setUnsaved(false);
    onChanged();
    if (testable) test.run();
  });

  function edit(changes: Partial<Draft>): void {
    setDraft({ ...draft, ...changes });
    setUnsaved(true);
    save.reset();
    test.reset();
  }

  const { certificates } = description;
  const shared = { draft, edit, certificates, onChanged };
  // Not a form, because the dialog for a certificate is one and forms cannot nest.
  return (
    <Stack>
      <ReachCard {...shared} description={description} />
      {/* Asks again which wallets are served when the access certificate changes. */}
      {testable && <WalletsCard key={certificates.signing?.fingerprint} {...shared} />}
      <Row>
        <Button
          variant="primary"
          onClick={save.run}
          disabled={testable && !draft.profiles.length}
          busy={save.busy || test.busy}
        >
          {testable ? 'Save and test' : 'Save'}
        </Button>
      </Row>
      {unsaved && (
        <LeaveGuard
          screen="online"
          save={draft.profiles.length ? save : undefined}
          onDiscard={() => setUnsaved(false)}
        />
      )}
      <ErrorNotice error={save.error} />
      {save.done && !testable && <Notice tone="good">Saved.</Notice>}
      {test.result && (
        <Notice tone="good" title="Saved, and the test passed">
          {test.result} Try a phone too: its network may differ from this computer’s.
        </Notice>
      )}
      {test.error && (
        <Notice tone="bad" title="Saved, but the test failed">
          {test.error.message}
        </Notice>
      )}
    </Stack>
  );
}
