import { Columns, Select, TextField } from '../ui/index.ts';
import type { DraftProps, Style } from './draft.ts';

const choices: { [Name in keyof Style]: { label: string; options: Record<Style[Name], string> } } = {
  dialect: { label: 'Dialect', options: { 'draft-21': 'Draft 21', 'draft-23': 'Draft 23', '1.0': 'OpenID4VP 1.0' } },
  client: {
    label: 'Client',
    options: {
      redirect_uri: 'redirect_uri',
      'pre-registered': 'Pre-registered',
      'did:key': 'did:key',
      'did:web': 'did:web',
      x509_san_dns: 'x509_san_dns',
      x509_hash: 'x509_hash',
    },
  },
  delivery: {
    label: 'Request',
    options: {
      value: 'In the code, unsigned',
      'signed-value': 'In the code, signed',
      get: 'By request_uri, GET',
      post: 'By request_uri, POST',
    },
  },
  query: {
    label: 'Query',
    options: { definition: 'Presentation definition', 'definition-uri': 'Definition by URI', dcql: 'DCQL' },
  },
  encryption: { label: 'Encryption of the answer', options: { none: 'None', X25519: 'X25519', 'P-256': 'P-256' } },
};

export const CustomStyle = ({ draft: { style, clientId }, edit }: DraftProps) => (
  <Columns min={13}>
    {Object.entries(choices).map(([name, { label, options }]) => (
      <Select<string>
        key={name}
        label={label}
        value={style[name as keyof Style]}
        options={Object.entries<string>(options).map(([value, text]) => ({ value, label: text }))}
        onChange={(value) => edit({ style: { ...style, [name]: value } })}
      />
    ))}
    {style.client === 'pre-registered' && (
      <TextField label="Registered client id" value={clientId} onChange={(next) => edit({ clientId: next })} />
    )}
  </Columns>
);
