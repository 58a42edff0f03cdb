import { ListPlus, Plus, RefreshCw, ShieldQuestion } from 'lucide-react';
import { useState } from 'react';
import type { OutputOf } from '../../server/console-api.ts';
import { call, useAction, useInterval, useQuery } from '../station/index.ts';
import { Button, Card, Columns, Dialog, Empty, ErrorNotice, Notice, Page, Select } from '../ui/index.ts';
import { AddIssuer } from './AddIssuer.tsx';
import { IssuerCard } from './IssuerCard.tsx';
import { ChooseList } from './lists/ChooseList.tsx';
import { ListCard } from './lists/ListCard.tsx';
import { Packs } from './Packs.tsx';
import { RejectedIssuer } from './RejectedIssuer.tsx';

/** The schedule, a command or the hub may change the issuers while this screen is open. */
const reloadMs = 5000;

function Refreshed({ report: { issuers } }: { report: OutputOf<'trust.refresh'> }) {
  const failed = issuers.some(({ failures }) => failures.length);
  const lines = issuers.flatMap(({ name, changes, failures, notes }) =>
    [...changes, ...failures.map(({ message }) => message), ...notes].map((line) => `${name}: ${line}`),
  );
  return (
    <Notice
      tone={failed ? 'warn' : 'good'}
      title={failed ? 'Not everything could be refreshed. What was here is kept.' : 'Refreshed'}
    >
      {[...new Set(lines)].map((line) => (
        <p key={line}>{line}</p>
      ))}
      {lines.length === 0 && 'Nothing has changed.'}
    </Notice>
  );
}

function Schedule({ hours, onChanged }: { hours: number; onChanged: () => void }) {
  const save = useAction((chosen: string) => call('trust.schedule', { hours: Number(chosen) }).then(onChanged));
  const labelOf = (every: number) =>
    every === 0 ? 'Only by hand' : every === 1 ? 'Every hour' : `Every ${every} hours`;
  return (
    <Card
      title="Refreshing"
      description="Lists of issuers, keys and status lists are fetched while this laptop is online, never during a check-in."
    >
      <Select
        label="Refresh"
        value={String(hours)}
        options={[...new Set([1, 6, 24, 0, hours])].map((every) => ({ value: String(every), label: labelOf(every) }))}
        onChange={save.run}
      />
      <ErrorNotice error={save.error} />
    </Card>
  );
}

export function TrustScreen() {
  const { data, error, reload } = useQuery('trust.list');
  useInterval(reload, reloadMs);
  const [adding, setAdding] = useState<'issuer' | 'list'>();
  const refresh = useAction(() => call('trust.refresh', {}).finally(reload));
  const stopAdding = () => {
    setAdding(undefined);
    reload();
  };
  const added = data?.issuers.filter(({ origin }) => origin !== 'own') ?? [];
  const sources = data?.sources ?? [];
  const own = data?.issuers.filter(({ origin }) => origin === 'own') ?? [];

  return (
    <Page
      title="Trust"
      description="The door accepts only what one of these issuers has signed."
      actions={
        <>
          {added.length + sources.length > 0 && (
            <Button icon={RefreshCw} busy={refresh.busy} onClick={refresh.run}>
              Refresh now
            </Button>
          )}
          <Button icon={Plus} onClick={() => setAdding('issuer')}>
            Add an issuer
          </Button>
          <Button variant="primary" icon={ListPlus} onClick={() => setAdding('list')}>
            Add a list
          </Button>
        </>
      }
    >
      <ErrorNotice error={error ?? refresh.error} />
      {refresh.result && <Refreshed report={refresh.result} />}
      {data && (
        <>
          {data.forThisRun.length > 0 && (
            <Notice title="Also trusted, for this run only">{data.forThisRun.join(', ')}</Notice>
          )}
          {added.length + sources.length + data.forThisRun.length === 0 && (
            <Card>
              <Empty icon={ShieldQuestion} title="No issuer has been added yet">
                <p>Add a published list, such as US driving licences, or a single issuer. Or import a trust pack.</p>
              </Empty>
            </Card>
          )}
          {sources.map((source) => (
            <ListCard key={source.id} source={source} onChanged={reload} />
          ))}
          {[...added, ...own].map((issuer) => (
            <IssuerCard key={issuer.id} issuer={issuer} onChanged={reload} />
          ))}
          <Columns min={22}>
            <Schedule hours={data.refreshHours} onChanged={reload} />
            <Packs
              fingerprint={data.fingerprint}
              hasDecryptionKeys={added.some(({ items }) => items.some(({ kind }) => kind === 'decryption-key'))}
              onChanged={reload}
            />
          </Columns>
        </>
      )}
      {data?.rejectedIssuer !== undefined && !adding && (
        <RejectedIssuer
          issuer={data.rejectedIssuer}
          onClose={reload}
          onChooseList={() => {
            setAdding('list');
            reload();
          }}
        />
      )}
      {adding === 'list' && (
        <Dialog wide title="Add a list of issuers" onClose={stopAdding}>
          <ChooseList onDone={stopAdding} />
        </Dialog>
      )}
      {adding === 'issuer' && (
        <Dialog wide title="Add an issuer" onClose={stopAdding}>
          <AddIssuer onDone={stopAdding} />
        </Dialog>
      )}
    </Page>
  );
}
