import { Ban, Printer, Trash2 } from 'lucide-react';
import { useState } from 'react';
import { call, download, useAction, useQuery } from '../station/index.ts';
import {
  Badge,
  Button,
  Dialog,
  ErrorNotice,
  Facts,
  formatDate,
  formatDateTime,
  Notice,
  QrCode,
  Row,
  Tabs,
} from '../ui/index.ts';
import { Confirm } from './Confirm.tsx';
import { Face, faceOfPass } from './Face.tsx';
import { SendToWallet } from './SendToWallet.tsx';
import { lastDayOf, states, type Attribute, type Pass } from './types.ts';

const views = [
  { value: 'codes', label: 'QR codes' },
  { value: 'wallet', label: 'Send to a wallet' },
] as const;

function Particulars({ pass, attributes }: { pass: Pass; attributes: Attribute[] }) {
  const { word, tone } = states[pass.state];
  const person = attributes.flatMap(({ name, title }): [string, string | undefined][] =>
    name === 'face' || name === 'fullName' ? [] : [[title, pass.person[name]]],
  );
  return (
    <div className="pass-particulars">
      <Face large source={faceOfPass(pass)} />
      <Facts items={[...person, ...pass.extraFacts]} />
      <Facts
        items={[
          [
            'State',
            <Badge key="state" tone={tone}>
              {word}
            </Badge>,
          ],
          ['Type', pass.type.name],
          ['Issued', formatDate(pass.issuedAt)],
          ['Valid from', pass.validFrom && formatDate(pass.validFrom)],
          pass.revokedAt ? ['Revoked', formatDateTime(pass.revokedAt)] : ['Valid until', lastDayOf(pass.expiresAt)],
        ]}
      />
    </div>
  );
}

const Codes = ({ codes }: Pick<Pass, 'codes'>) => (
  <div className="pass-codes">
    {codes.map(({ label, text }) => (
      <figure key={label}>
        <QrCode text={text} label={`The ${label} code`} size="100%" />
        <figcaption>{label}</figcaption>
      </figure>
    ))}
  </div>
);

const PartlyErased = ({ folders, onClose }: { folders: string[]; onClose: () => void }) => (
  <Dialog
    title="The pass is erased, but a copy may remain"
    onClose={onClose}
    actions={<Button onClick={onClose}>Close</Button>}
  >
    <p>A restore set earlier data aside, and the station cannot open it to erase the details there.</p>
    {folders.map((folder) => (
      <Notice key={folder} tone="warn" title="Delete this folder">
        {folder}
      </Notice>
    ))}
  </Dialog>
);

export function PassDialog({ id, attributes, onClose }: { id: string; attributes: Attribute[]; onClose: () => void }) {
  const { data: pass, error, reload } = useQuery('passes.get', { id });
  const [view, setView] = useState<(typeof views)[number]['value']>('codes');
  const [asking, setAsking] = useState<'revoke' | 'erase'>();
  const print = useAction(() => download('passes.print', { ids: [id] }));
  const stopAsking = () => setAsking(undefined);
  const valid = pass?.state === 'valid';
  const [unreached, setUnreached] = useState<string[]>([]);

  async function erase(): Promise<void> {
    const folders = await call('passes.erase', { ids: [id] });
    if (folders.length) setUnreached(folders);
    else onClose();
  }

  if (unreached.length) return <PartlyErased folders={unreached} onClose={onClose} />;

  return (
    <Dialog title={pass?.person.fullName ?? 'Pass'} wide onClose={onClose}>
      {pass && <Particulars pass={pass} attributes={attributes} />}
      {valid && (
        <>
          <Tabs label="How to hand it over" value={view} onChange={setView} options={views} />
          {view === 'codes' ? <Codes codes={pass.codes} /> : <SendToWallet id={id} />}
        </>
      )}
      <ErrorNotice error={error ?? print.error} />
      <Row align="between">
        <Row>
          {valid && (
            <Button variant="danger" icon={Ban} onClick={() => setAsking('revoke')}>
              Revoke
            </Button>
          )}
          <Button variant="danger" icon={Trash2} onClick={() => setAsking('erase')}>
            Erase
          </Button>
        </Row>
        {valid && (
          <Button variant="primary" icon={Printer} busy={print.busy} onClick={print.run}>
            Print
          </Button>
        )}
      </Row>
      {asking === 'revoke' && (
        <Confirm
          title="Revoke this pass?"
          verb="Revoke"
          work={() => call('passes.revoke', { ids: [id] }).then(reload)}
          onClose={stopAsking}
        >
          Its codes and any copy in a wallet app stop working at this door at once, and at other doors when they import
          a new trust pack. This cannot be undone.
        </Confirm>
      )}
      {asking === 'erase' && (
        <Confirm title="Erase this pass?" verb="Erase" work={erase} onClose={stopAsking}>
          The pass is revoked, and the name, photo and other details are deleted from this station. This cannot be
          undone.
        </Confirm>
      )}
    </Dialog>
  );
}
