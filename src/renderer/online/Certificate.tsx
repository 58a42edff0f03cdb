import { call } from '../station/index.ts';
import { formatDate } from '../ui/index.ts';
import { CertificateNotice } from './CertificateNotice.tsx';
import type { Description } from './draft.ts';

type Use = keyof Description['certificates'];

const words = {
  tls: { name: 'HTTPS certificate', need: 'Phones accept only one from a public authority, with its whole chain.' },
  signing: { name: 'access certificate', need: "It signs this door's requests. The wallets have to trust its issuer." },
};

export interface CertificateProps {
  certificates: Description['certificates'];
  onChanged: () => void;
}

export function Certificate({ use, certificates, onChanged }: CertificateProps & { use: Use }) {
  const certificate = certificates[use];
  const { name, need } = words[use];
  return (
    <CertificateNotice
      name={name}
      isHeld={Boolean(certificate)}
      tone={certificate ? 'neutral' : 'warn'}
      title={certificate ? `The ${name} of ${certificate.names.join(', ') || certificate.subject}` : `No ${name} yet`}
      onImport={(files) => call('online.importCertificate', { use, ...files }).then(onChanged)}
      onRemove={() => call('online.removeCertificate', { use }).then(onChanged)}
    >
      {certificate ? `Issued by ${certificate.issuer}. Valid until ${formatDate(certificate.validUntil)}.` : need}
    </CertificateNotice>
  );
}
