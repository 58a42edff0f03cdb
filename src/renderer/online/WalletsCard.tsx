import { Check, X } from 'lucide-react';
import { useQuery } from '../station/index.ts';
import { Badge, Card, Choices, ErrorNotice } from '../ui/index.ts';
import { Certificate, type CertificateProps } from './Certificate.tsx';
import { CustomStyle } from './CustomStyle.tsx';
import { setupOf, type DraftProps, type ProfileChoice } from './draft.ts';
import './online.css';

const Served = ({ obstacle }: { obstacle?: string }) => (
  <span className="wallet-served">
    <Badge tone={obstacle ? 'warn' : 'good'} icon={obstacle ? X : Check}>
      {obstacle ? 'Not served' : 'Served'}
    </Badge>
    {obstacle}
  </span>
);

export function WalletsCard({ draft, edit, ...certificate }: DraftProps & CertificateProps) {
  const { data, error } = useQuery('online.wallets', { reach: setupOf(draft).reach });
  if (!data) return <ErrorNotice error={error} />;
  const custom = draft.profile === 'custom';
  const style = data.wallets.find(({ id }) => id === draft.profile)?.style ?? draft.style;
  const options = data.wallets.map(({ id, name, summary, obstacle }) => ({
    value: id,
    label: name,
    hint: (
      <>
        {summary}
        {data.judged && <Served obstacle={obstacle} />}
      </>
    ),
  }));
  return (
    <Card
      title="Wallets"
      description="A QR code speaks to one family of wallets. Choose the one that your visitors use."
    >
      <Choices<ProfileChoice>
        label="Visitors use"
        value={draft.profile}
        options={[
          ...options,
          { value: 'custom', label: 'Custom', hint: 'Choose the dialect, client and encryption yourself.' },
        ]}
        onChange={(profile) => edit({ profile, style })}
      />
      {custom && <CustomStyle draft={draft} edit={edit} />}
      {style.client.startsWith('x509') && <Certificate use="signing" {...certificate} />}
    </Card>
  );
}
