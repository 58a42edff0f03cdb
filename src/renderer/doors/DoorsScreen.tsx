import { Download, ShieldCheck } from 'lucide-react';
import { useState } from 'react';
import type { OutputOf } from '../../server/console-api.ts';
import { ExportDialog } from '../log/ExportDialog.tsx';
import { JobProgress } from '../log/JobProgress.tsx';
import { call, useAction, useInterval, useQuery } from '../station/index.ts';
import { Button, Card, ErrorNotice, Notice, Page } from '../ui/index.ts';
import { ConnectionCard } from './ConnectionCard.tsx';
import { JoinForm } from './JoinForm.tsx';
import { Overview } from './Overview.tsx';
import { SharedRulesCard } from './SharedRulesCard.tsx';

const description = 'A pass used at one entrance is known at the others, and the venue has one log.';

function ChainReport({ report: { intact, logs } }: { report: OutputOf<'hub.verify'> }) {
  return (
    <Notice
      tone={intact ? 'good' : 'bad'}
      title={intact ? 'No door’s log was altered' : 'A log has been altered or damaged'}
    >
      {logs.map(({ door, entries, fingerprint, fault }, index) => (
        <p key={index}>
          {door}: {fault?.message ?? `${entries.toLocaleString()} entries, signed by `}
          {!fault && <code>{fingerprint}</code>}
        </p>
      ))}
    </Notice>
  );
}

function Venue({ status, onChanged }: { status: OutputOf<'hub.status'>; onChanged: () => void }) {
  const [exporting, setExporting] = useState(false);
  const venue = useQuery('hub.overview');
  const check = useAction(() => call('hub.verify', { job: 'verify-venue' }));
  const connected = status.state === 'connected';
  useInterval(() => connected && !venue.loading && venue.reload(), 2000);
  function changed(): void {
    onChanged();
    venue.reload();
  }
  return (
    <Page
      title="Doors"
      description={description}
      actions={
        <>
          <Button icon={ShieldCheck} disabled={!connected} busy={check.busy} onClick={check.run}>
            Check for tampering
          </Button>
          <Button variant="primary" icon={Download} disabled={!connected} onClick={() => setExporting(true)}>
            Export all doors
          </Button>
        </>
      }
    >
      {status.state === 'connecting' && <Notice>Connecting to the hub…</Notice>}
      {status.state === 'offline' && (
        <Notice tone="warn" title="This door is offline">
          {status.problem} The door decides from what it knows, and will catch up by itself.
        </Notice>
      )}
      {!status.limitsReentry && (
        <Notice>This door lets a pass in any number of times. Limit re-entry under Policy.</Notice>
      )}
      {check.busy && <JobProgress id="verify-venue" label="Checking the logs" />}
      {check.result && <ChainReport report={check.result} />}
      <ErrorNotice error={check.error ?? (connected ? venue.error : undefined)} />
      {connected && venue.data && <Overview venue={venue.data} />}
      <SharedRulesCard status={status} doors={venue.data?.doors ?? []} onChanged={changed} />
      {status.joined && <ConnectionCard joined={status.joined} onChanged={changed} />}
      {exporting && (
        <ExportDialog
          title="Export the venue’s log"
          description="Every door’s entries, with nothing that tells who came. Each log is checked for tampering first."
          start={(choice) => call('hub.export', choice)}
          onClose={() => setExporting(false)}
        />
      )}
    </Page>
  );
}

export function DoorsScreen() {
  const { data, error, reload } = useQuery('hub.status');
  useInterval(reload, 1000);
  if (data?.joined) return <Venue status={data} onChanged={reload} />;
  return (
    <Page title="Doors" description={description}>
      <ErrorNotice error={error} />
      {data && (
        <Card
          title="Join the venue’s hub"
          description="The hub is a PostgreSQL database that every door can reach. It gets this door’s whole log, without visitors’ details or notes. A venue with one door needs none."
        >
          <JoinForm onJoined={reload} />
        </Card>
      )}
    </Page>
  );
}
