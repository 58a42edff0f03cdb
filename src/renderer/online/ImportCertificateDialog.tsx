import { FileKey } from 'lucide-react';
import { useState } from 'react';
import { toBase64, useAction } from '../station/index.ts';
import { Badge, Button, Dialog, DropZone, ErrorNotice, Form, Row, TextField } from '../ui/index.ts';

interface ImportProps {
  name: string;
  /** Gets each file as base64. */
  onImport: (input: { files: string[]; passphrase: string }) => Promise<void>;
  onClose: () => void;
}

export function ImportCertificateDialog({ name, onImport, onClose }: ImportProps) {
  const [files, setFiles] = useState<File[]>([]);
  const [passphrase, setPassphrase] = useState('');
  const save = useAction(async () => {
    await onImport({ files: await Promise.all(files.map(toBase64)), passphrase });
    onClose();
  });
  return (
    <Dialog title={`Import the ${name}`} onClose={onClose}>
      <Form onSubmit={save.run}>
        <DropZone
          label="Add a file"
          hint="The certificate, its chain and its private key, as PEM or DER, in one file or several."
          onFile={(file) => setFiles([...files.filter((other) => other.name !== file.name), file])}
        />
        {files.length > 0 && (
          <Row>
            {files.map((file) => (
              <Badge key={file.name} icon={FileKey}>
                {file.name}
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
