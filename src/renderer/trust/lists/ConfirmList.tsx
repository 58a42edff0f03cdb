import { useState } from 'react';
import type { OutputOf } from '../../../server/console-api.ts';
import { call, useAction } from '../../station/index.ts';
import { Button, Checkbox, ErrorNotice, Form, Notice, Row } from '../../ui/index.ts';
import { Entries } from './Entries.tsx';
import { ListFacts } from './ListFacts.tsx';
import { entriesInWords, UnknownRevocation } from './words.tsx';

interface ConfirmListProps {
  draft: string;
  list: NonNullable<OutputOf<'trustSources.gather'>['list']>;
  onBack: () => void;
  onDone: () => void;
}

export function ConfirmList({ draft, list, onBack, onDone }: ConfirmListProps) {
  const { source, unconfirmedSigner, changes } = list;
  const [entries, setEntries] = useState(list.issuers);
  const [acceptUnknownRevocation, setAcceptUnknownRevocation] = useState(source.acceptUnknownRevocation);
  const [signerConfirmed, setSignerConfirmed] = useState(false);
  const switched = (to: boolean) => entries.filter(({ on }) => on === to).map(({ fingerprint }) => fingerprint);
  const add = useAction(async () => {
    const choices = { acceptUnknownRevocation, signerConfirmed, on: switched(true), off: switched(false) };
    await call('trustSources.add', { draft, ...choices });
    onDone();
  });
  const isUseless = entries.length === 0 && !changes;

  return (
    <Form onSubmit={add.run}>
      <h2>
        <bdi>{source.name}</bdi>
      </h2>
      <ListFacts source={source} />
      {changes && (
        <Notice>
          This replaces the edition that is held: {changes.added.length} added, {changes.removed.length} withdrawn.
        </Notice>
      )}
      {source.warnings.map((warning) => (
        <Notice key={warning} tone="warn">
          {warning}
        </Notice>
      ))}
      {entries.length > 0 && (
        <>
          <details className="more">
            <summary>Who is on it: {entriesInWords(entries.length)}</summary>
            <Entries
              entries={entries}
              onSwitch={(entry, on) => setEntries(entries.map((other) => (other === entry ? { ...entry, on } : other)))}
            />
          </details>
          <UnknownRevocation accepted={acceptUnknownRevocation} onChange={setAcceptUnknownRevocation} />
        </>
      )}
      {unconfirmedSigner !== undefined && !isUseless && (
        <Checkbox
          label="The signer’s fingerprint is the one that the list’s publisher gives"
          hint={`Lintel does not know this signer, “${unconfirmedSigner}”. Anyone can make a list under any name.`}
          checked={signerConfirmed}
          onChange={setSignerConfirmed}
        />
      )}
      <ErrorNotice error={add.error} />
      <Row>
        <Button onClick={onBack}>Choose another</Button>
        <Button
          type="submit"
          variant="primary"
          busy={add.busy}
          disabled={isUseless || (unconfirmedSigner !== undefined && !signerConfirmed)}
        >
          Trust this list
        </Button>
      </Row>
    </Form>
  );
}
