import { useState } from 'react';
import { spreadsheetTypes } from '../import/options.ts';
import { call, toBase64, useAction } from '../station/index.ts';
import { Badge, Button, Card, Dialog, ErrorNotice, FilePicker, Form, Row, TextField } from '../ui/index.ts';
import type { PolicyView } from './draft.ts';
import { entriesOf, ListImport, listTitles, type ListName } from './ListImport.tsx';

const purposes = { guestList: 'Only people on it get in.', blockList: 'People on it never get in.' };

function LookUp({ list }: { list: ListName }) {
  const [value, setValue] = useState('');
  const find = useAction(() => call('policy.findOnList', { list, value }));
  return (
    <Form onSubmit={find.run}>
      <Row align="end">
        <TextField
          label={`Look up in the ${listTitles[list].toLowerCase()}`}
          value={value}
          onChange={(text) => {
            setValue(text);
            find.reset();
          }}
        />
        <Button type="submit">Look up</Button>
        <span role="status">
          {find.result && <Badge tone="info">{find.result.listed ? 'On the list' : 'Not on the list'}</Badge>}
        </span>
      </Row>
      <ErrorNotice error={find.error} />
    </Form>
  );
}

export function ListCard({ list, view, onChanged }: { list: ListName; view: PolicyView; onChanged: () => void }) {
  const [removing, setRemoving] = useState(false);
  const open = useAction(toBase64);
  const remove = useAction(async () => {
    await call('policy.removeList', { list });
    setRemoving(false);
    onChanged();
  });
  const [rule, size, title] = [view.policy[list], view.lists[list], listTitles[list].toLowerCase()];

  return (
    <Card
      title={listTitles[list]}
      description={purposes[list]}
      actions={rule ? <Badge tone="good">In force</Badge> : <Badge>{size ? 'Not in use' : 'None'}</Badge>}
    >
      {rule && (
        <p>
          <strong>{entriesOf(size)}</strong>, matched on <code>{rule.claim}</code>
        </p>
      )}
      {size > 0 && <LookUp list={list} />}
      <Row>
        <FilePicker label={`Import a ${title}`} accept={spreadsheetTypes} busy={open.busy} onFile={open.run} />
        {(rule !== undefined || size > 0) && (
          <Button variant="quiet" onClick={() => setRemoving(true)}>
            Remove
          </Button>
        )}
      </Row>
      <ErrorNotice error={open.error} />
      {open.result !== undefined && (
        <ListImport
          list={list}
          file={open.result}
          before={rule && { claim: rule.claim, size }}
          onClose={() => {
            open.reset();
            onChanged();
          }}
        />
      )}
      {removing && (
        <Dialog
          title={`Remove the ${title}?`}
          onClose={() => setRemoving(false)}
          actions={
            <Button variant="danger" busy={remove.busy} onClick={remove.run}>
              Remove the list
            </Button>
          }
        >
          <p>Its {entriesOf(size)} will be erased, and the door will no longer check against it.</p>
          <ErrorNotice error={remove.error} />
        </Dialog>
      )}
    </Card>
  );
}
