import { useState } from 'react';
import { call, useAction } from '../station/index.ts';
import { Button, ErrorNotice, formatDate, Notice, Row } from '../ui/index.ts';
import type { Description } from './draft.ts';
import { ImportCertificateDialog } from './ImportCertificateDialog.tsx';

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
  const [importing, setImporting] = useState(false);
  const remove = useAction(() => call('online.removeCertificate', { use }).then(onChanged));
  const certificate = certificates[use];
  const { name, need } = words[use];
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
    <>
      {certificate ? (
        <Notice
          tone="neutral"
          title={`The ${name} of ${certificate.names.join(', ') || certificate.subject}`}
          action={actions}
        >
          Issued by {certificate.issuer}. Valid until {formatDate(certificate.validUntil)}.
        </Notice>
      ) : (
        <Notice tone="warn" title={`No ${name} yet`} action={actions}>
          {need}
        </Notice>
      )}
      <ErrorNotice error={remove.error} />
      {importing && (
        <ImportCertificateDialog
          name={name}
          onImport={(files) => call('online.importCertificate', { use, ...files }).then(onChanged)}
          onClose={() => setImporting(false)}
        />
      )}
    </>
  );
}
