import { useState } from 'react';
import type { OutputOf } from '../../../server/console-api.ts';
import { call, useAction } from '../../station/index.ts';
import { Button, Checkbox, ErrorNotice, Facts, Form, Notice, Row, toggled } from '../../ui/index.ts';
import { Items } from '../Items.tsx';

interface Steps {
  onBack: () => void;
  onDone: () => void;
}

function ConfirmTicked({ found, onBack, onDone }: Steps & { found: OutputOf<'trustSources.gatherTicked'> }) {
  const add = useAction(() => call('trustSources.addTicked', { draft: found.draft }).then(onDone));
  return (
    <Form onSubmit={add.run}>
      {found.failures.map(({ name, message }, index) => (
        <Notice key={index} tone="warn" title={`Not found for ${name}`}>
          {message}
        </Notice>
      ))}
      {found.issuers.map(({ id, name, types, items }) => (
        <section key={id} className="stack">
          <h2>
            <bdi>{name}</bdi>
          </h2>
          <Facts
            items={[
              ['Issuer', <code>{id}</code>],
              ['Trusted for', types.join(', ') || 'Any type'],
            ]}
          />
          <Items of={name} items={items} />
        </section>
      ))}
      {found.issuers.length > 0 && (
        <p className="muted">
          Whoever holds these keys can let people in. To check for cancelled IDs too, add a sample from each issuer on
          the Trust screen.
        </p>
      )}
      <ErrorNotice error={add.error} />
      <Row>
        <Button onClick={onBack}>Change the ticks</Button>
        <Button type="submit" variant="primary" busy={add.busy} disabled={found.issuers.length === 0}>
          Trust these issuers
        </Button>
      </Row>
    </Form>
  );
}

type Menu = NonNullable<OutputOf<'trustSources.gather'>['menu']>;

export function TickIssuers({ draft, menu, onBack, onDone }: Steps & { draft: string; menu: Menu }) {
  const [ids, setIds] = useState<string[]>([]);
  const gather = useAction(() => call('trustSources.gatherTicked', { draft, ids }));
  if (gather.result) return <ConfirmTicked found={gather.result} onBack={gather.reset} onDone={onDone} />;
  return (
    <Form onSubmit={gather.run}>
      <h2>Tick the issuers to trust</h2>
      {menu.issuers.map(({ id, name, address }) => (
        <Checkbox
          key={id}
          label={name}
          hint={address}
          checked={ids.includes(id)}
          onChange={(ticked) => setIds(toggled(ids, id, ticked))}
        />
      ))}
      {menu.issuers.length === 0 && <Notice tone="warn">This list offers no issuer that can be added.</Notice>}
      {menu.skipped > 0 && <p className="muted">Left out, for want of a usable address: {menu.skipped}.</p>}
      <ErrorNotice error={gather.error} />
      <Row>
        <Button onClick={onBack}>Choose another</Button>
        <Button type="submit" variant="primary" busy={gather.busy} disabled={ids.length === 0}>
          Find their keys
        </Button>
      </Row>
    </Form>
  );
}
