import { useState, type ComponentProps, type ReactNode } from 'react';
import { useAction } from '../station/index.ts';
import { Button, ErrorNotice, Notice, Row } from '../ui/index.ts';
import { ImportCertificateDialog } from './ImportCertificateDialog.tsx';

interface NoticeProps extends Omit<ComponentProps<typeof ImportCertificateDialog>, 'onClose'> {
  isHeld: boolean;
  tone: 'neutral' | 'warn';
  title: string;
  children: ReactNode;
  onRemove: () => Promise<void>;
}

/** One of the station's own certificates, or its absence, with the means to change that. */
export function CertificateNotice({ name, isHeld, onImport, onRemove, ...notice }: NoticeProps) {
  const [importing, setImporting] = useState(false);
  const remove = useAction(onRemove);
  const actions = (
    <Row>
      <Button small onClick={() => setImporting(true)}>
        {isHeld ? 'Replace' : 'Import certificate'}
      </Button>
      {isHeld && (
        <Button small variant="quiet" busy={remove.busy} onClick={remove.run}>
          Remove
        </Button>
      )}
    </Row>
  );
  return (
    <>
      <Notice {...notice} action={actions} />
      <ErrorNotice error={remove.error} />
      {importing && <ImportCertificateDialog name={name} onImport={onImport} onClose={() => setImporting(false)} />}
    </>
  );
}
