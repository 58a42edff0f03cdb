import { Card, Checkbox, Choices, Columns, Notice, Select, TextField, type Option } from '../ui/index.ts';
import { Certificate, type CertificateProps } from './Certificate.tsx';
import type { Description, DraftProps, ReachMode } from './draft.ts';

const reachModes: Option<ReachMode>[] = [
  {
    value: 'domain',
    label: 'Own domain',
    hint: 'The station serves HTTPS with your certificate, on the venue’s Wi-Fi.',
  },
  { value: 'proxy', label: 'Tunnel or proxy', hint: 'A public address forwards to the station. Needs the internet.' },
  {
    value: 'hosted',
    label: 'Hosted Inji Verify',
    hint: 'Wallets answer the host, and the station checks again. Needs the internet.',
  },
  { value: 'lan', label: 'Local network only', hint: 'Plain HTTP. Only the Lintel wallet and test wallets take it.' },
  { value: 'closed', label: 'Off', hint: 'No online check-in, and nothing is open to the network.' },
];

const addressFields = {
  domain: {
    label: 'Address',
    placeholder: 'https://door.example.org',
    hint: 'Its DNS name has to lead to this computer.',
  },
  proxy: {
    label: 'Public address',
    placeholder: 'https://door.example.org',
    hint: 'What the tunnel or proxy publishes.',
  },
  hosted: {
    label: 'Address of the host',
    placeholder: 'https://verify.example.org',
    hint: 'With no path, /v1/verify is added.',
  },
};

const portFields = {
  domain: { placeholder: 'As in the address, or 443', hint: 'Set it only if a router forwards to another port.' },
  proxy: { placeholder: '8480', hint: 'Point the tunnel or proxy at it, over plain HTTP.' },
  lan: { placeholder: '8480', hint: 'Phones on the same network connect to it.' },
};

function AdapterChoice({ draft, edit, adapters }: DraftProps & Pick<Description, 'adapters'>) {
  const isUnplugged = draft.adapter !== '' && !adapters.some(({ name }) => name === draft.adapter);
  return (
    <Select
      label="Network"
      hint="The one that visitors’ phones are on."
      value={draft.adapter}
      onChange={(adapter) => edit({ adapter })}
      options={[
        { value: '', label: `Automatic (${adapters[0]?.address ?? 'not connected'})` },
        ...adapters.map(({ name, address, virtual }) => ({
          value: name,
          label: `${name}: ${address}${virtual ? ' (virtual or VPN)' : ''}`,
        })),
        ...(isUnplugged ? [{ value: draft.adapter, label: `${draft.adapter} (not connected)` }] : []),
      ]}
    />
  );
}

type Props = DraftProps & CertificateProps & { description: Description };

export function ReachCard({ draft, edit, description, ...certificate }: Props) {
  const { way } = draft;
  const title = 'How phones reach this station';
  if (description.fixed) {
    return (
      <Card title={title}>
        <Notice title="Set for this run">
          Wallets are sent to <code>{description.publicUrl}</code>. To choose here, start Lintel without{' '}
          <code>--host</code> and <code>--public-url</code>, and not as a demo.
        </Notice>
      </Card>
    );
  }
  return (
    <Card title={title}>
      <Choices label="Way" value={way} options={reachModes} onChange={(next) => edit({ way: next })} />
      {way !== 'closed' && (
        <Columns>
          {way === 'lan' ? (
            <AdapterChoice draft={draft} edit={edit} adapters={description.adapters} />
          ) : (
            <TextField {...addressFields[way]} inputMode="url" value={draft.url} onChange={(url) => edit({ url })} />
          )}
          {way !== 'hosted' ? (
            <TextField
              label="Port on this computer"
              {...portFields[way]}
              inputMode="numeric"
              value={draft.port}
              onChange={(port) => edit({ port })}
            />
          ) : (
            <>
              <TextField
                label="Client id (optional)"
                hint="One that wallets have registered for the host."
                value={draft.hostClientId}
                onChange={(hostClientId) => edit({ hostClientId })}
              />
              <TextField
                label="Token (optional)"
                type="password"
                placeholder={description.hasHostToken && draft.token === undefined ? 'Stored' : ''}
                hint="Another Lintel needs its token."
                value={draft.token ?? ''}
                onChange={(token) => edit({ token })}
              />
            </>
          )}
        </Columns>
      )}
      {way === 'proxy' && (
        <Checkbox
          label="The proxy runs on another computer"
          hint="Opens the port to the network. Otherwise only programs on this computer reach it."
          checked={draft.remote}
          onChange={(remote) => edit({ remote })}
        />
      )}
      {(way === 'lan' || way === 'domain' || (way === 'proxy' && draft.remote)) && (
        <p className="small muted">
          If the firewall asks about Lintel, allow it. Windows keeps phones out on a network marked Public: mark the
          venue’s as Private. The test cannot see this, since it runs on this computer.
        </p>
      )}
      {way === 'domain' && <Certificate use="tls" {...certificate} />}
    </Card>
  );
}
