import { useState } from 'react';
import { call, useAction } from '../station/index.ts';
import {
  Badge,
  Button,
  Card,
  Dialog,
  ErrorNotice,
  Facts,
  Form,
  Notice,
  Row,
  TextField,
  WordsField,
} from '../ui/index.ts';
import { AddIssuer } from './AddIssuer.tsx';
import { Items, kindNames, type Issuer, type Item } from './Items.tsx';

interface IssuerDialogProps {
  issuer: Issuer;
  onClose: () => void;
}

function Edit({ issuer, onClose }: IssuerDialogProps) {
  const [{ name, types, aliases }, setDetails] = useState(issuer);
  const change = (changes: Partial<Issuer>) => setDetails((details) => ({ ...details, ...changes }));
  const save = useAction(async () => {
    await call('trust.change', { id: issuer.id, name, types, aliases });
    onClose();
  });
  return (
    <Dialog title={`Edit ${issuer.name}`} onClose={onClose}>
      <Form onSubmit={save.run}>
        <TextField
          label="Name on the door screen"
          required
          maxLength={80}
          value={name}
          onChange={(name) => change({ name })}
        />
        <WordsField
          label="Trust it only for these types"
          placeholder="Any type"
          value={types}
          onChange={(types) => change({ types })}
        />
        <WordsField
          label="Other ids"
          hint="If some of its tickets or IDs name it differently."
          value={aliases}
          onChange={(aliases) => change({ aliases })}
        />
        <ErrorNotice error={save.error} />
        <Button type="submit" variant="primary" busy={save.busy}>
          Save
        </Button>
      </Form>
    </Dialog>
  );
}

function Remove({ issuer, item, onClose }: IssuerDialogProps & { item?: Item }) {
  const remove = useAction(async () => {
    await call('trust.remove', { id: issuer.id, item: item && (item.fingerprint ?? item.label) });
    onClose();
  });
  return (
    <Dialog
      title={item ? `Remove this ${kindNames[item.kind].toLowerCase()}?` : `Stop trusting ${issuer.name}?`}
      onClose={onClose}
      actions={
        <>
          <Button onClick={onClose}>Cancel</Button>
          <Button variant="danger" busy={remove.busy} onClick={remove.run}>
            {item ? 'Remove' : 'Stop trusting'}
          </Button>
        </>
      }
    >
      {item && <Items of={issuer.name} items={[item]} />}
      <p>
        {item
          ? 'Tickets and IDs that need it can no longer be checked in full.'
          : 'Its tickets and IDs will be rejected from now on.'}
      </p>
      <ErrorNotice error={remove.error} />
    </Dialog>
  );
}

export function IssuerCard({ issuer, onChanged }: { issuer: Issuer; onChanged: () => void }) {
  const [open, setOpen] = useState<'edit' | 'add' | { item?: Item }>();
  const close = () => {
    setOpen(undefined);
    onChanged();
  };
  const { id, name, types, aliases, items, warnings, origin } = issuer;
  const own = origin === 'own';
  const summary = Object.entries(
    Object.groupBy(
      items.filter(({ missing }) => !missing),
      ({ kind }) => kindNames[kind],
    ),
  )
    .map(([kind, { length } = []]) => `${length} ${kind.toLowerCase()}${length === 1 ? '' : 's'}`)
    .join(', ');

  return (
    <Card
      title={<bdi>{name}</bdi>}
      description={<code className="issuer-id">{id}</code>}
      actions={
        own ? (
          <Badge tone="info">This station’s passes</Badge>
        ) : (
          <Badge tone={warnings.length ? 'warn' : 'good'}>{warnings.length ? 'Needs attention' : 'Up to date'}</Badge>
        )
      }
    >
      {warnings.map((warning) => (
        <Notice key={warning} tone="warn">
          {warning}
        </Notice>
      ))}
      {!own && (
        <Facts
          items={[
            ['Trusted for', types.join(', ') || 'Any type'],
            ['Also known as', aliases.join(', ')],
            ['From the pack of', origin && <code className="fingerprint">{origin}</code>],
          ]}
        />
      )}
      <details className="more" open={!own}>
        <summary>{summary || 'Nothing is held'}</summary>
        <Items of={name} items={items} onRemove={own ? undefined : (item) => setOpen({ item })} />
      </details>
      {!own && (
        <Row>
          <Button small onClick={() => setOpen('add')}>
            Add a sample or key
          </Button>
          <Button small onClick={() => setOpen('edit')}>
            Edit
          </Button>
          <Button small variant="quiet" onClick={() => setOpen({})}>
            Stop trusting
          </Button>
        </Row>
      )}
      {open === 'edit' && <Edit issuer={issuer} onClose={close} />}
      {open === 'add' && (
        <Dialog wide title={`Add to ${name}`} onClose={close}>
          <AddIssuer issuer={id} onDone={close} />
        </Dialog>
      )}
      {typeof open === 'object' && <Remove issuer={issuer} item={open.item} onClose={close} />}
    </Card>
  );
}
