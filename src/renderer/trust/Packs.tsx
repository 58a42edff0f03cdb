import { Download } from 'lucide-react';
import { useState } from 'react';
import type { OutputOf } from '../../server/console-api.ts';
import { call, download, toBase64, useAction } from '../station/index.ts';
import {
  Badge,
  Button,
  Card,
  Checkbox,
  Dialog,
  ErrorNotice,
  Facts,
  FilePicker,
  formatDateTime,
  Notice,
  Row,
} from '../ui/index.ts';
import { Items } from './Items.tsx';
import { ListFacts } from './lists/ListFacts.tsx';
import { entriesInWords } from './lists/words.tsx';

interface Offer {
  /** As base64. */
  file: string;
  preview: OutputOf<'trust.previewPack'>;
}

function PackPreview({ offer: { file, preview }, onClose }: { offer: Offer; onClose: () => void }) {
  const { fingerprint, from, createdAt, knownSigner, issuers, sources, removed, kept, rules } = preview;
  const [compared, setCompared] = useState(knownSigner);
  const take = useAction(async () => {
    await call('trust.importPack', { file, fingerprint });
    onClose();
  });
  const names = (list: { name: string }[]) => list.map(({ name }) => name).join(', ');

  return (
    <Dialog
      wide
      title="Import a trust pack"
      onClose={onClose}
      actions={
        <>
          <Button onClick={onClose}>Cancel</Button>
          <Button variant="primary" disabled={!compared} busy={take.busy} onClick={take.run}>
            Import
          </Button>
        </>
      }
    >
      <Facts
        items={[
          ['Signed by', <code className="fingerprint">{fingerprint}</code>],
          ['Calls itself', from],
          ['Made', formatDateTime(createdAt)],
          ['No longer trusted', names(removed)],
          ['Still trusted here', names(kept)],
        ]}
      />
      <h3>Issuers</h3>
      {issuers.length + sources.length === 0 && <p className="muted">None.</p>}
      {sources.map((source) => (
        <details key={source.id} className="more">
          <summary>
            <bdi>{source.name}</bdi>: a list with {entriesInWords(source.entries)}{' '}
            {source.isNew && <Badge tone="info">New</Badge>} {source.test && <Badge tone="warn">Test list</Badge>}
          </summary>
          <div className="stack">
            <ListFacts source={source} />
            {source.acceptUnknownRevocation && (
              <p>Its IDs are let in when it is not known whether they were cancelled.</p>
            )}
            {source.warnings.length > 0 && <Notice tone="warn">{source.warnings.join(' ')}</Notice>}
          </div>
        </details>
      ))}
      {issuers.map(({ id, name, types, aliases, items, isNew, warnings }) => (
        <details key={id} className="more">
          <summary>
            <bdi>{name}</bdi> {isNew && <Badge tone="info">New</Badge>}{' '}
            {warnings.length > 0 && <Badge tone="warn">Needs attention</Badge>}
          </summary>
          <div className="stack">
            <Facts
              items={[
                ['Issuer', <code>{id}</code>],
                ['Also known as', aliases.join(', ')],
                ['Trusted for', types.join(', ') || 'Any type'],
              ]}
            />
            {warnings.length > 0 && <Notice tone="warn">{warnings.join(' ')}</Notice>}
            <Items of={name} items={items} />
          </div>
        </details>
      ))}
      <h3>Policy and lists, in place of this station’s</h3>
      <ul className="pack-rules">
        {rules.map((rule, index) => (
          <li key={index}>{rule}</li>
        ))}
      </ul>
      {knownSigner ? (
        <Notice tone="good">You have imported a pack with this fingerprint before.</Notice>
      ) : (
        <Checkbox
          label="The fingerprint is the one on the Trust screen of the station that made this pack"
          hint="Anyone can make a pack. Only the fingerprint says who did."
          checked={compared}
          onChange={setCompared}
        />
      )}
      <ErrorNotice error={take.error} />
    </Dialog>
  );
}

export function Packs(props: { fingerprint: string; hasDecryptionKeys: boolean; onChanged: () => void }) {
  const [withDecryptionKeys, setWithDecryptionKeys] = useState(false);
  const exporting = useAction(() => download('trust.exportPack', { withDecryptionKeys }));
  const open = useAction(async (chosen: File): Promise<Offer> => {
    const file = await toBase64(chosen);
    return { file, preview: await call('trust.previewPack', { file }) };
  });
  return (
    <Card
      title="Trust packs"
      description="One signed file carries the issuers, the policy and the lists to a laptop that is never online."
    >
      <div>
        <p className="small muted">This station’s fingerprint</p>
        <code className="fingerprint">{props.fingerprint}</code>
      </div>
      {props.hasDecryptionKeys && (
        <Checkbox
          label="Include decryption keys"
          hint="A pack is not encrypted. Whoever has the file can then read encrypted codes."
          checked={withDecryptionKeys}
          onChange={setWithDecryptionKeys}
        />
      )}
      <Row>
        <Button icon={Download} busy={exporting.busy} onClick={exporting.run}>
          Export a pack
        </Button>
        <FilePicker label="Import a pack" busy={open.busy} onFile={open.run} />
      </Row>
      <ErrorNotice error={open.error ?? exporting.error} />
      {open.result && (
        <PackPreview
          offer={open.result}
          onClose={() => {
            open.reset();
            props.onChanged();
          }}
        />
      )}
    </Card>
  );
}
