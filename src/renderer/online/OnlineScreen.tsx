import { useState } from 'react';
import { useQuery, useTopic } from '../station/index.ts';
import { ErrorNotice, formatTime, Notice, Page, Tabs } from '../ui/index.ts';
import { ApiPanel } from './ApiPanel.tsx';
import { Setup } from './Setup.tsx';

function Status() {
  const { codes = [], problem, warnings = [], lastRefusal } = useTopic('online') ?? {};
  const shown = `The door shows ${codes.length > 1 ? `${codes.length} online codes` : 'an online code'}`;
  return (
    <>
      {codes.length ? (
        <Notice tone={warnings.length ? 'warn' : 'good'} title={shown}>
          {warnings.map(({ message }) => message).join(' ')}
        </Notice>
      ) : (
        <Notice
          tone={problem && problem.code !== 'not-set-up' ? 'bad' : 'neutral'}
          title="The door shows no online code"
        >
          {problem?.message ?? 'Waiting for the host.'}
        </Notice>
      )}
      {lastRefusal && (
        <Notice tone="warn" title={`Last answer that came to nothing, at ${formatTime(lastRefusal.at)}`}>
          {lastRefusal.message}
        </Notice>
      )}
    </>
  );
}

function SetupPanel() {
  const { data, error, reload } = useQuery('online.describe');
  return (
    <>
      <Status />
      <ErrorNotice error={error} />
      {data && <Setup description={data} onChanged={reload} />}
    </>
  );
}

const tabs = [
  { value: 'setup', label: 'Set-up' },
  { value: 'api', label: 'Inji Verify API' },
] as const;

export function OnlineScreen() {
  const [tab, setTab] = useState<'setup' | 'api'>('setup');
  return (
    <Page title="Online" description="Visitors scan the door’s QR code, and their wallet answers over the network.">
      <Tabs label="Online" value={tab} onChange={setTab} options={tabs} />
      {tab === 'setup' ? <SetupPanel /> : <ApiPanel />}
    </Page>
  );
}
