import { RefreshCw, ShieldCheck } from 'lucide-react';
import { useEffect } from 'react';
import type { OutputOf } from '../../server/console-api.ts';
import { call, useAction, useQuery } from '../station/index.ts';
import { Badge, Button, Card, Empty, ErrorNotice, Facts, formatDateTime, Notice, Row, Table } from '../ui/index.ts';
import { formatDay } from './day.ts';
import { SendWarning } from './SendWarning.tsx';

function Details({ metadata }: Pick<OutputOf<'vailix.matches'>[number], 'metadata'>) {
  if (!metadata) return <span className="muted">None</span>;
  return <Facts items={Object.entries(metadata).map(([name, value]) => [name, [value].flat().join(', ')])} />;
}

export function Warnings({ newMatches, onSettings }: { newMatches: number; onSettings: () => void }) {
  const { data: described, reload: describeAgain } = useQuery('vailix.describe');
  const { data: matches = [], error, reload } = useQuery('vailix.matches');
  const check = useAction(() => call('vailix.checkReports').finally(describeAgain));
  const acknowledge = useAction(() => call('vailix.acknowledge', { ids: matches.map(({ id }) => id) }));
  useEffect(reload, [reload, newMatches]);
  if (!described) return null;

  const { options, hasAppSecret, checkedAt, checkProblem, days } = described;
  const hasServer = hasAppSecret && Boolean(options.reportUrl || options.downloadUrl);
  const lastCheck = checkedAt ? `Last checked ${formatDateTime(checkedAt)}.` : 'Not checked yet.';
  const checkNow = (
    <Button icon={RefreshCw} busy={check.busy} disabled={!hasServer} onClick={() => check.run()}>
      Check now
    </Button>
  );

  return (
    <>
      {!hasServer && (
        <Notice title="No report server is set" action={<Button onClick={onSettings}>Set one</Button>}>
          Warnings travel through the server that your visitors’ Vailix app uses.
        </Notice>
      )}
      <Card title="From contacts" description={`The station checks every half hour. ${lastCheck}`} actions={checkNow}>
        <ErrorNotice
          error={error ?? acknowledge.error ?? check.error ?? (checkProblem ? { message: checkProblem } : undefined)}
        />
        <Table
          label="Warnings from contacts"
          rows={matches}
          rowKey={({ id }) => id}
          columns={[
            {
              header: 'Name',
              cell: ({ displayName, seen }) => (
                <Row>
                  <strong className="vailix-name">{displayName}</strong>
                  {!seen && <Badge tone="warn">New</Badge>}
                </Row>
              ),
            },
            { header: 'Met on', cell: ({ day }) => formatDay(day) },
            { header: 'Reported', cell: ({ reportedAt }) => formatDateTime(reportedAt) },
            { header: 'Details', cell: ({ metadata }) => <Details metadata={metadata} /> },
          ]}
          empty={<Empty icon={ShieldCheck} title="No warnings" />}
        />
        {newMatches > 0 && (
          <Button variant="primary" busy={acknowledge.busy} onClick={() => acknowledge.run()}>
            Mark as read
          </Button>
        )}
      </Card>
      <SendWarning days={days} possible={hasServer} />
    </>
  );
}
