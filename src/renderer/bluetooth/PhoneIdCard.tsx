import { CertificateNotice } from '../online/CertificateNotice.tsx';
import { call, useQuery } from '../station/index.ts';
import { Card, ErrorNotice, Facts, formatDate } from '../ui/index.ts';

export function PhoneIdCard() {
  const { data, error, reload } = useQuery('mdoc.describe');
  if (!data) return <ErrorNotice error={error} />;
  const { certificate, requests } = data;
  const validity = certificate && (certificate.problem ?? `Valid until ${formatDate(certificate.validUntil)}.`);

  return (
    <Card title="ID on a phone">
      <p className="muted">
        Scan the code that a driving licence or an EU wallet shows, and the visitor approves on their phone. Apple
        Wallet needs NFC and is not served.
      </p>
      <CertificateNotice
        name="reader certificate"
        isHeld={Boolean(certificate)}
        tone={certificate?.problem ? 'warn' : 'neutral'}
        title={certificate ? `The reader certificate of ${certificate.subject}` : 'No reader certificate'}
        onImport={(files) => call('mdoc.importCertificate', files).then(reload)}
        onRemove={() => call('mdoc.removeCertificate').then(reload)}
      >
        {certificate
          ? `Issued by ${certificate.issuer}. ${validity}`
          : 'Driving licences usually need none. EU wallets may refuse a venue that has none from a national registrar.'}
      </CertificateNotice>
      <details>
        <summary>Advanced: what the policy has this door ask for</summary>
        <Facts
          items={requests.map(({ docType, elements }) => [
            docType,
            elements.map(({ name, retained }) => (retained ? `${name} (logged)` : name)).join(', '),
          ])}
        />
      </details>
    </Card>
  );
}
