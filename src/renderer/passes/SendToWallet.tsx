import { Download, Smartphone } from 'lucide-react';
import { useState } from 'react';
import { linkTo } from '../shell/route.ts';
import { call, download, useAction, useTopic } from '../station/index.ts';
import { Button, ErrorNotice, formatTime, Notice, QrCode, Row, Select, Stack } from '../ui/index.ts';
import { formats, type Format } from './types.ts';

const flows = [
  { value: 'pre-authorized', label: 'Scanning is enough' },
  { value: 'sign-in', label: 'Scan, then type a code' },
] as const;

export function SendToWallet({ id }: { id: string }) {
  const [format, setFormat] = useState<Format>('ldp_vc');
  const [flow, setFlow] = useState<(typeof flows)[number]['value']>('pre-authorized');
  const downloaded = useTopic('passes')?.downloaded;
  const offer = useAction(async () => ({
    ...(await call('passes.offer', { id, format, flow })),
    before: downloaded?.at,
  }));
  const save = useAction(() => download('passes.saveCredential', { id, format }));
  const offered = offer.result;
  const taken = offered && downloaded?.id === id && downloaded.at !== offered.before;

  return (
    <>
      <Row align="end">
        <Select label="Format" value={format} onChange={setFormat} options={formats} />
        <Select label="Sign-in" value={flow} onChange={setFlow} options={flows} />
        <Button icon={Smartphone} busy={offer.busy} onClick={offer.run}>
          Make an offer
        </Button>
        <Button icon={Download} busy={save.busy} onClick={save.run}>
          Save as a file
        </Button>
      </Row>
      <ErrorNotice error={offer.error ?? save.error} />
      {taken && <Notice tone="good">A wallet has downloaded this pass.</Notice>}
      {offered && !taken && (
        <div className="pass-offer">
          {offered.scannable && <QrCode text={offered.uri} label="Offer QR code" size="15rem" />}
          <Stack>
            <p>
              {!offered.localOnly && 'Let the visitor scan this with their wallet. '}The offer works once, until{' '}
              {formatTime(offered.expiresAt)}.
            </p>
            {offered.deskCode && (
              <p>
                <span className="muted">Code from the desk</span>
                <strong className="desk-code">{offered.deskCode}</strong>
              </p>
            )}
            {offered.localOnly && (
              <Notice tone="warn" title="No phone can use this offer">
                <p>
                  Only a wallet on this computer reaches the station. Set an address under{' '}
                  <a href={linkTo('online')}>Online</a>.
                </p>
              </Notice>
            )}
            <details>
              <summary>As text</summary>
              <pre className="small">{offered.uri}</pre>
            </details>
          </Stack>
        </div>
      )}
    </>
  );
}
