import { useState } from 'react';
import { call, useAction, useQuery, useTopic } from '../station/index.ts';
import { Button, Card, ErrorNotice, Notice, Page, Tabs } from '../ui/index.ts';
import { Contacts } from './Contacts.tsx';
import { Nearby } from './Nearby.tsx';
import { Settings } from './Settings.tsx';
import { Warnings } from './Warnings.tsx';
import './vailix.css';

const tabs = [
  { value: 'nearby', label: 'Nearby' },
  { value: 'contacts', label: 'Contacts' },
  { value: 'warnings', label: 'Warnings' },
  { value: 'settings', label: 'Settings' },
] as const;

export function VailixScreen() {
  const state = useTopic('vailix');
  const { data: described, error, reload } = useQuery('vailix.describe');
  const [tab, setTab] = useState<(typeof tabs)[number]['value']>('nearby');
  const enable = useAction((enabled: boolean) => call('vailix.enable', { enabled }));
  if (!state) return null;
  const { enabled, newMatches } = state;

  return (
    <Page
      title="Vailix"
      description="Swap anonymous identifiers with visitors, so that either of you can later warn the other of an exposure."
      actions={enabled && described?.fixed === false && <Button onClick={() => enable.run(false)}>Turn off</Button>}
    >
      <ErrorNotice error={error ?? enable.error} />
      {state.failure && <Notice tone="bad">{state.failure}</Notice>}
      {!enabled && (
        <Card title="Vailix is off">
          <p>
            Once it is on, the station pairs with visitors who have a Vailix app. Contacts are stored encrypted, stay
            out of the log, and are deleted after {described?.options.reportDays ?? 'some'} days.
          </p>
          <Button variant="primary" busy={enable.busy} onClick={() => enable.run(true)}>
            Turn on Vailix
          </Button>
        </Card>
      )}
      {!enabled && state.contacts > 0 && <Contacts count={state.contacts} />}
      {enabled && described && (
        <>
          {newMatches > 0 && tab !== 'warnings' && (
            <Notice
              tone="warn"
              title={newMatches === 1 ? 'A contact has sent a warning' : `${newMatches} contacts have sent warnings`}
              action={<Button onClick={() => setTab('warnings')}>Read</Button>}
            />
          )}
          <Tabs label="Vailix" value={tab} onChange={setTab} options={tabs} />
          {tab === 'nearby' && <Nearby state={state} />}
          {tab === 'contacts' && <Contacts count={state.contacts} />}
          {tab === 'warnings' && <Warnings newMatches={newMatches} onSettings={() => setTab('settings')} />}
          {tab === 'settings' && <Settings stored={described} onSaved={reload} />}
        </>
      )}
    </Page>
  );
}
