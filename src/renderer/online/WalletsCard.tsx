import { Check, X } from 'lucide-react';
import { useQuery } from '../station/index.ts';
import { Badge, Card, Choices, ErrorNotice, Notice } from '../ui/index.ts';
import { Certificate, type CertificateProps } from './Certificate.tsx';
import { CustomStyle } from './CustomStyle.tsx';
import { setupOf, type DraftProps, type ProfileChoice } from './draft.ts';
import './online.css';

const Served = ({ served }: { served: boolean }) => (
  <span className="wallet-served">
    <Badge tone={served ? 'good' : 'neutral'} icon={served ? Check : X}>
      {served ? 'Served' : 'Not served'}
    </Badge>
  </span>
);

export function WalletsCard({ draft, edit, ...certificate }: DraftProps & CertificateProps) {
  const { data, error } = useQuery('online.wallets', { reach: setupOf(draft).reach });
  if (!data) return <ErrorNotice error={error} />;
  const custom = draft.profile === 'custom';
  const chosen = data.wallets.find(({ id }) => id === draft.profile);
  const style = chosen?.style ?? draft.style;
  const servesSome = data.judged && data.wallets.some(({ obstacle }) => !obstacle);
  const options = data.wallets.map(({ id, name, summary, obstacle }) => ({
    value: id,
    label: name,
    hint: (
      <>
        {summary}
        {servesSome && <Served served={!obstacle} />}
      </>
    ),
  }));
  return (
    <Card
      title="Wallets"
      description="A QR code speaks to one family of wallets. Choose the one that your visitors use."
    >
      {chosen?.obstacle && (
        <Notice tone="warn" title={servesSome ? `This way does not serve ${chosen.name}` : 'This way serves no phone'}>
          {chosen.obstacle}
        </Notice>
      )}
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
