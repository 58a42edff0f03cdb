import { useState } from 'react';
import { ImportCertificateDialog } from '../online/ImportCertificateDialog.tsx';
import { call, useAction, useQuery } from '../station/index.ts';
import { Button, Card, ErrorNotice, Facts, formatDate, Notice, Row } from '../ui/index.ts';

export function PhoneIdCard() {
  const { data, error, reload } = useQuery('mdoc.describe');
  const [importing, setImporting] = useState(false);
  const remove = useAction(() => call('mdoc.removeCertificate').then(reload));
  if (!data) return <ErrorNotice error={error} />;
  const { certificate, requests } = data;
  const actions = (
    <Row>
      <Button small onClick={() => setImporting(true)}>
        {certificate ? 'Replace' : 'Import certificate'}
      </Button>
      {certificate && (
        <Button small variant="quiet" busy={remove.busy} onClick={remove.run}>
          Remove
        </Button>
      )}
    </Row>
  );

  return (
    <Card title="ID on a phone">
      <p className="muted">
        Scan the code that a driving licence or an EU wallet shows, and the visitor approves on their phone. Apple
        Wallet needs NFC and is not served.
      </p>
      {certificate ? (
        <Notice
          tone={certificate.problem ? 'warn' : 'neutral'}
          title={`The reader certificate of ${certificate.subject}`}
          action={actions}
        >
          Issued by {certificate.issuer}. {certificate.problem ?? `Valid until ${formatDate(certificate.validUntil)}.`}
        </Notice>
      ) : (
        <Notice tone="neutral" title="No reader certificate" action={actions}>
          Driving licences usually need none. EU wallets may refuse a venue that has none from a national registrar.
        </Notice>
      )}
      <ErrorNotice error={remove.error} />
      <details>
        <summary>Advanced: what the policy has this door ask for</summary>
        <Facts
          items={requests.map(({ docType, elements }) => [
            docType,
            elements.map(({ name, retained }) => (retained ? `${name} (logged)` : name)).join(', '),
          ])}
        />
      </details>
      {importing && (
        <ImportCertificateDialog
          name="reader certificate"
          onImport={(files) => call('mdoc.importCertificate', files).then(reload)}
          onClose={() => setImporting(false)}
        />
      )}
    </Card>
  );
}
