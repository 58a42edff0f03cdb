import { Eye, EyeOff, Trash2 } from 'lucide-react';
import { useState } from 'react';
import type { OutputOf } from '../../server/console-api.ts';
import { call, toBase64, useAction, useQuery } from '../station/index.ts';
import {
  Button,
  Card,
  Dialog,
  ErrorNotice,
  Facts,
  FilePicker,
  Form,
  Notice,
  Row,
  Switch,
  Table,
  TextField,
} from '../ui/index.ts';

interface Props {
  api: OutputOf<'online.api'>;
  onChanged: () => void;
}

const apiPath = '/v1/verify';

function Token({ api, onChanged }: Props) {
  const [shown, setShown] = useState(false);
  const [asking, setAsking] = useState(false);
  const renew = useAction(async () => {
    await call('online.renewApiToken');
    setAsking(false);
    onChanged();
  });
  const confirm = (
    <Button variant="danger" busy={renew.busy} onClick={renew.run}>
      Replace the token
    </Button>
  );
  return (
    <Row>
      <code>{shown ? api.token : '•'.repeat(24)}</code>
      <Button small icon={shown ? EyeOff : Eye} onClick={() => setShown(!shown)}>
        {shown ? 'Hide' : 'Show'}
      </Button>
      <Button small onClick={() => setAsking(true)}>
        Replace
      </Button>
      {asking && (
        <Dialog title="Replace the token?" onClose={() => setAsking(false)} actions={confirm}>
          <p>Every program that uses the present token is refused until it gets the new one.</p>
          <ErrorNotice error={renew.error} />
        </Dialog>
      )}
    </Row>
  );
}

function AccessCard({ api, onChanged }: Props) {
  const [settings, setSettings] = useState(api.settings);
  const save = useAction(() => call('online.changeApi', settings).then(onChanged));
  function edit(changes: Partial<typeof settings>): void {
    setSettings({ ...settings, ...changes });
    save.reset();
  }
  return (
    <Card
      title="Access"
      description="Software written for Inji Verify can ask this station for presentations and read the results."
    >
      <Facts
        items={[
          ['On this computer', <code key="local">{location.origin + apiPath}</code>],
          [
            'On the network',
            api.settings.onNetwork && api.publicUrl && <code key="public">{api.publicUrl + apiPath}</code>,
          ],
          ['Bearer token', <Token key="token" api={api} onChanged={onChanged} />],
        ]}
      />
      <Form onSubmit={save.run}>
        <Switch
          label="Programs on this computer need no token"
          hint="Any program here can then read visitors’ tickets and IDs. Other computers and web sites still need it."
          checked={settings.openToLoopback}
          onChange={(openToLoopback) => edit({ openToLoopback })}
        />
        <Switch
          label="Serve the whole API on the network"
          hint="At the address that wallets use, and always with the token. Use it over HTTPS only."
          checked={settings.onNetwork}
          onChange={(onNetwork) => edit({ onNetwork })}
        />
        <TextField
          label="Redirect address (optional)"
          hint="Where a wallet sends the phone’s browser when a request demands a response code."
          placeholder="https://shop.example.org/done"
          value={settings.redirectUri}
          onChange={(redirectUri) => edit({ redirectUri })}
        />
        <Row>
          <Button type="submit" variant="primary" busy={save.busy}>
            Save
          </Button>
        </Row>
        <ErrorNotice error={save.error} />
        {save.done && <Notice tone="good">Saved.</Notice>}
      </Form>
    </Card>
  );
}

function DefinitionsCard({ api, onChanged }: Props) {
  const change = useAction((work: () => Promise<unknown>) => work().then(onChanged));
  const add = (file: File) => change.run(async () => call('online.addDefinition', { file: await toBase64(file) }));
  const remove = (id: string) => change.run(() => call('online.removeDefinition', { id }));
  return (
    <Card
      title="Stored definitions"
      description="A request can name one of these by its id."
      actions={<FilePicker label="Add a definition" accept=".json" busy={change.busy} onFile={add} />}
    >
      <ErrorNotice error={change.error} />
      <Table
        label="Stored definitions"
        rows={api.definitions}
        rowKey={({ id }) => id}
        columns={[
          { header: 'Id', cell: ({ id }) => <code>{id}</code> },
          { header: 'Asks for', cell: ({ about, ofDoor }) => (ofDoor ? 'What the door’s policy needs' : about) },
          {
            header: 'Remove',
            hideHeader: true,
            align: 'end',
            cell: ({ id, ofDoor }) =>
              !ofDoor && (
                <Button small variant="quiet" icon={Trash2} aria-label={`Remove ${id}`} onClick={() => remove(id)} />
              ),
          },
        ]}
      />
    </Card>
  );
}

export function ApiPanel() {
  const { data, error, reload } = useQuery('online.api');
  return (
    <>
      <ErrorNotice error={error} />
      {data && <AccessCard api={data} onChanged={reload} />}
      {data && <DefinitionsCard api={data} onChanged={reload} />}
    </>
  );
}
