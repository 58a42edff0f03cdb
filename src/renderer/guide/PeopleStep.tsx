import { IdCard } from 'lucide-react';
import { spreadsheetTypes } from '../import/options.ts';
import { IssueFromFile } from '../passes/IssueMany.tsx';
import { ListImport } from '../policy/ListImport.tsx';
import { call, toBase64, useAction, useQuery } from '../station/index.ts';
import { Button, Card, Columns, DropZone, ErrorNotice } from '../ui/index.ts';
import type { JobName } from './jobs.ts';

/** What visitors will show: a pass from this station, or an ID from another issuer. */
export type Shows = 'pass' | 'id';

const formats = 'Excel, CSV or ODS. You can also drop it here.';

function MakePasses({ onDone }: { onDone: () => void }) {
  const { data: catalogue, error } = useQuery('passes.types');
  const open = useAction(toBase64);
  const close = useAction(async () => {
    open.reset();
    if ((await call('passes.list', { limit: 1 })).total > 0) onDone();
  });
  return (
    <Card title="A pass from you" description="Each person on your list gets a QR code, to print or to send by e-mail.">
      <DropZone
        label="Make passes from a list"
        variant="primary"
        accept={spreadsheetTypes}
        hint={formats}
        onFile={open.run}
      />
      <ErrorNotice error={error ?? open.error ?? close.error} />
      {catalogue && open.result !== undefined && (
        <IssueFromFile bytes={open.result} types={catalogue.types} onClose={() => close.run()} />
      )}
    </Card>
  );
}

function GuestList({ onDone }: { onDone: () => void }) {
  const { data: before, error } = useQuery('policy.get');
  const open = useAction(toBase64);
  const close = useAction(async () => {
    open.reset();
    if ((await call('policy.get')).version !== before?.version) onDone();
  });
  const rule = before?.policy.guestList;
  return (
    <Card
      title="An ID that they already have"
      description="The door looks up the name on their digital ID in your list."
    >
      <DropZone label="Use a list as the guest list" accept={spreadsheetTypes} hint={formats} onFile={open.run} />
      <ErrorNotice error={error ?? open.error ?? close.error} />
      {before && open.result !== undefined && (
        <ListImport
          list="guestList"
          file={open.result}
          before={rule && { claim: rule.claim, size: before.lists.guestList }}
          onClose={() => close.run()}
        />
      )}
    </Card>
  );
}

export function PeopleStep({ job, onDone }: { job: JobName; onDone: (shows: Shows) => void }) {
  return (
    <Columns>
      <MakePasses onDone={() => onDone('pass')} />
      {job === 'event' ? (
        <GuestList onDone={() => onDone('id')} />
      ) : (
        <Card
          title="An ID that they already have"
          description="A national ID or a card with a QR code. You need no list of people."
        >
          <Button icon={IdCard} onClick={() => onDone('id')}>
            Use their own IDs
          </Button>
        </Card>
      )}
    </Columns>
  );
}
