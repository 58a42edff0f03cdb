import { useState } from 'react';
import type { InputOf } from '../../../server/console-api.ts';
import { call, useAction, useQuery } from '../../station/index.ts';
import { Badge, Button, Card, Dialog, ErrorNotice, Notice, Row, Stack } from '../../ui/index.ts';
import { ago } from '../Items.tsx';
import { Entries } from './Entries.tsx';
import { ListFacts } from './ListFacts.tsx';
import { entriesInWords, typesInWords, UnknownRevocation, type Source } from './words.tsx';

interface ListProps {
  source: Source;
  onChanged: () => void;
}

function Opened({ source, onChanged }: ListProps) {
  const { id, acceptUnknownRevocation } = source;
  const entries = useQuery('trustSources.entries', { id });
  const change = useAction(async (choices: Omit<InputOf<'trustSources.change'>, 'id'>) => {
    await call('trustSources.change', { id, ...choices });
    entries.reload();
    onChanged();
  });
  return (
    <Stack>
      <ListFacts source={source} />
      <UnknownRevocation
        accepted={acceptUnknownRevocation}
        onChange={(it) => change.run({ acceptUnknownRevocation: it })}
      />
      <ErrorNotice error={change.error ?? entries.error} />
      {entries.data && entries.data.length > 0 && (
        <Entries
          entries={entries.data}
          onSwitch={({ fingerprint }, on) => change.run({ [on ? 'on' : 'off']: [fingerprint] })}
        />
      )}
    </Stack>
  );
}

function Remove({ source, onChanged }: ListProps) {
  const remove = useAction(() => call('trustSources.remove', { id: source.id }).then(onChanged));
  return (
    <Dialog
      title={`Stop trusting ${source.name}?`}
      onClose={onChanged}
      actions={
        <>
          <Button onClick={onChanged}>Cancel</Button>
          <Button variant="danger" busy={remove.busy} onClick={remove.run}>
            Stop trusting
          </Button>
        </>
      }
    >
      <p>IDs from the issuers on this list will be rejected from now on.</p>
      <ErrorNotice error={remove.error} />
    </Dialog>
  );
}

export function ListCard({ source, onChanged }: ListProps) {
  const [open, setOpen] = useState(false);
  const [removing, setRemoving] = useState(false);
  const { name, test, types, entries, switchedOff, warnings, url, fetchedAt, issuedAt } = source;
  const stopRemoving = () => {
    setRemoving(false);
    onChanged();
  };
  return (
    <Card
      title={<bdi>{name}</bdi>}
      description={['Published list', typesInWords(types), url && `fetched ${ago(fetchedAt)}`]
        .filter(Boolean)
        .join(' · ')}
      actions={
        <Badge tone={warnings.length ? 'warn' : 'good'}>
          {test ? 'Test list' : warnings.length ? 'Needs attention' : 'Up to date'}
        </Badge>
      }
    >
      {warnings.map((warning) => (
        <Notice key={warning} tone="warn">
          {warning}
        </Notice>
      ))}
      <details className="more" onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
        <summary>
          {entriesInWords(entries)} trusted{switchedOff > 0 && `, ${switchedOff} switched off`}
        </summary>
        {open && <Opened key={issuedAt} source={source} onChanged={onChanged} />}
      </details>
      <Row>
        <Button small onClick={() => setRemoving(true)}>
          Stop trusting
        </Button>
      </Row>
      {removing && <Remove source={source} onChanged={stopRemoving} />}
    </Card>
  );
}
