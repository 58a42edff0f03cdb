import { FileKey } from 'lucide-react';
import { useState } from 'react';
import { call, toBase64, useAction } from '../station/index.ts';
import { Badge, Button, Dialog, DropZone, ErrorNotice, Form, formatDate, Notice, Row, TextField } from '../ui/index.ts';
import type { Description } from './draft.ts';

type Use = keyof Description['certificates'];

const words = {
  tls: { name: 'HTTPS certificate', need: 'Phones accept only one from a public authority, with its whole chain.' },
  signing: { name: 'access certificate', need: "It signs this door's requests. The wallets have to trust its issuer." },
};

function ImportDialog({ use, onClose, onChanged }: { use: Use; onClose: () => void; onChanged: () => void }) {
  const [files, setFiles] = useState<File[]>([]);
  const [passphrase, setPassphrase] = useState('');
  const save = useAction(async () => {
    await call('online.importCertificate', { use, files: await Promise.all(files.map(toBase64)), passphrase });
    onChanged();
    onClose();
  });
  return (
    <Dialog title={`Import the ${words[use].name}`} onClose={onClose}>
      <Form onSubmit={save.run}>
        <DropZone
          label="Add a file"
          hint="The certificate, its chain and its private key, as PEM or DER, in one file or several."
          onFile={(file) => setFiles([...files.filter(({ name }) => name !== file.name), file])}
        />
        {files.length > 0 && (
          <Row>
            {files.map(({ name }) => (
              <Badge key={name} icon={FileKey}>
                {name}
              </Badge>
            ))}
            <Button small variant="quiet" onClick={() => setFiles([])}>
              Start again
            </Button>
          </Row>
        )}
        <TextField
          label="Passphrase of the key, if it has one"
          type="password"
          value={passphrase}
          onChange={setPassphrase}
        />
        <ErrorNotice error={save.error} />
        <Row>
          <Button type="submit" variant="primary" busy={save.busy} disabled={!files.length}>
            Import
          </Button>
        </Row>
      </Form>
    </Dialog>
  );
}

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
      {importing && <ImportDialog use={use} onClose={() => setImporting(false)} onChanged={onChanged} />}
    </>
  );
}
