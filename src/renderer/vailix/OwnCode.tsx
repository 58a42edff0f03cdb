import { ScanQrCode } from 'lucide-react';
import { useEffect, useState } from 'react';
import { CodeReader } from '../scanner/CodeReader.tsx';
import { useKeyboardScanner } from '../scanner/useKeyboardScanner.ts';
import { call, toBase64, useAction, useInterval, useQuery } from '../station/index.ts';
import { Button, Card, Dialog, ErrorNotice, Notice } from '../ui/index.ts';

/** A code holds the time when it was shown, and apps refuse an old one. */
const redrawMs = 30_000;

export function OwnCode({ name }: { name: string | undefined }) {
  const { data: picture, error, reload } = useQuery('vailix.code');
  const [scanning, setScanning] = useState(false);
  const scan = useAction(async (bytes: Uint8Array) => {
    setScanning(false);
    return call('vailix.scan', { bytes: await toBase64(bytes) });
  });
  useKeyboardScanner(scan.run);
  useInterval(reload, redrawMs);
  useEffect(reload, [reload, name]);

  return (
    <Card title="This station">
      <figure className="vailix-own">
        <strong className="vailix-name">{name}</strong>
        {picture && <img className="qr-code" src={picture} alt="Vailix QR code" />}
        <figcaption className="small muted">A visitor who scans this keeps the station as a contact.</figcaption>
      </figure>
      <div className="vailix-own">
        <Button icon={ScanQrCode} busy={scan.busy} onClick={() => setScanning(true)}>
          Scan a visitor’s code
        </Button>
      </div>
      <ErrorNotice error={error ?? scan.error} />
      {scan.result && <Notice tone="good">Paired with {scan.result.displayName}.</Notice>}
      {scanning && (
        <Dialog title="Scan a visitor’s code" onClose={() => setScanning(false)}>
          <p>Hold the code in their Vailix app up to the camera or the scanner.</p>
          <CodeReader onCode={scan.run} />
        </Dialog>
      )}
    </Card>
  );
}
