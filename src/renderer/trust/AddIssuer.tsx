import { X } from 'lucide-react';
import { useEffect, useEffectEvent, useState } from 'react';
import type { OutputOf } from '../../server/console-api.ts';
import { CodeReader } from '../scanner/CodeReader.tsx';
import { useKeyboardScanner } from '../scanner/useKeyboardScanner.ts';
import { call, toBase64, useAction } from '../station/index.ts';
import {
  Button,
  Columns,
  DropZone,
  ErrorNotice,
  Facts,
  Form,
  Notice,
  Row,
  TextField,
  WordsField,
} from '../ui/index.ts';
import { Items } from './Items.tsx';

type Found = OutputOf<'trust.gather'>;

export function ConfirmIssuer({ found, onBack, onDone }: { found: Found; onBack: () => void; onDone: () => void }) {
  const { draft, issuer, alreadyTrusted, notes, sample, offeredTypes } = found;
  const [name, setName] = useState(issuer.name);
  const [types, setTypes] = useState(issuer.types);
  const add = useAction(async () => {
    await call('trust.add', { draft, name, types });
    onDone();
  });
  return (
    <div className="issuer-confirmation">
      <Form onSubmit={add.run}>
        <Facts
          items={[
            ['Issuer', <code>{issuer.id}</code>],
            ['Also known as', issuer.aliases.join(', ')],
          ]}
        />
        <Items
          of={issuer.name}
          items={issuer.items.map((item) => ({ ...item, isNew: alreadyTrusted && item.isNew }))}
        />
        {sample && <Notice tone={sample.verifies ? 'good' : 'warn'}>{sample.message}</Notice>}
        {notes.map((note) => (
          <Notice key={note}>{note}</Notice>
        ))}
        <Columns>
          <TextField
            label="Name on the door screen"
            autoFocus
            onFocus={({ target }) => target.select()}
            required
            maxLength={80}
            value={name}
            onChange={setName}
          />
          <WordsField
            label="Trust it only for these types"
            placeholder="Any type"
            hint={offeredTypes.length ? `It issues: ${offeredTypes.join(', ')}` : 'Put commas between several.'}
            value={types}
            onChange={setTypes}
          />
        </Columns>
        <p className="muted">
          Whoever holds these keys can let people in. Compare the fingerprints with those that the issuer gave you.
        </p>
        <ErrorNotice error={add.error} />
        <Row>
          <Button onClick={onBack}>Choose another</Button>
          <Button type="submit" variant="primary" busy={add.busy}>
            {alreadyTrusted ? 'Trust these items' : 'Trust this issuer'}
          </Button>
        </Row>
      </Form>
    </div>
  );
}

interface AddIssuerProps {
  /** One that is already trusted, to add to. */
  issuer?: string;
  /** A sample that was scanned before this form was shown. */
  scanned?: Uint8Array;
  /** With the files that were given, a scanned code among them. */
  onDone: (files: File[]) => void;
}

const scannedName = 'Scanned code';

export function AddIssuer({ issuer: known, scanned, onDone }: AddIssuerProps) {
  const [address, setAddress] = useState('');
  const [files, setFiles] = useState<File[]>([]);
  const [issuer, setIssuer] = useState(known ?? '');
  const [aliases, setAliases] = useState<string[]>([]);
  const [statusUrls, setStatusUrls] = useState<string[]>([]);
  const [contextUrls, setContextUrls] = useState<string[]>([]);
  const gather = useAction(async (given: File[]) =>
    call('trust.gather', {
      ...{ address, issuer, aliases, statusUrls, contextUrls },
      files: await Promise.all(given.map(async (file) => ({ name: file.name, bytes: await toBase64(file) }))),
    }),
  );
  function takeSample(code: Uint8Array): void {
    const given = [...files.filter(({ name }) => name !== scannedName), new File([code.slice()], scannedName)];
    setFiles(given);
    gather.run(given);
  }
  // Also during the confirmation, where a second scan must not become a check-in.
  useKeyboardScanner(takeSample);
  const takeScanned = useEffectEvent(takeSample);
  useEffect(() => scanned && takeScanned(scanned), [scanned]);
  if (gather.result) return <ConfirmIssuer found={gather.result} onBack={gather.reset} onDone={() => onDone(files)} />;

  return (
    <Form onSubmit={() => gather.run(files)}>
      <div className="issuer-sample">
        <DropZone
          label="Choose a file"
          hint={
            <>
              <strong>Or scan one of the issuer’s tickets or IDs now.</strong> It is only a sample: nobody is checked
              in. A key or certificate file works too.
            </>
          }
          onFile={(file) => setFiles([...files, file])}
        />
        <CodeReader onCode={takeSample} />
      </div>
      <TextField
        label="Issuer’s address"
        placeholder="https://issuer.example"
        hint="If the issuer gave you one. It starts with “https” or “did”."
        spellCheck={false}
        value={address}
        onChange={setAddress}
      />
      {files.length > 0 && (
        <Row>
          {files.map((file, index) => (
            <Button
              key={index}
              small
              icon={X}
              aria-label={`Take out ${file.name}`}
              onClick={() => setFiles(files.toSpliced(index, 1))}
            >
              {file.name}
            </Button>
          ))}
        </Row>
      )}
      <details className="more" open={gather.error?.code === 'issuer-needed' || undefined}>
        <summary>Advanced</summary>
        <Columns>
          <TextField
            label="Issuer id"
            hint="As its tickets or IDs name it. Needed with a bare key."
            spellCheck={false}
            value={issuer}
            onChange={setIssuer}
          />
          <WordsField
            label="Other ids"
            hint="If some of its tickets or IDs name it differently."
            value={aliases}
            onChange={setAliases}
          />
          <WordsField label="Status list addresses" value={statusUrls} onChange={setStatusUrls} />
          <WordsField label="Context addresses" value={contextUrls} onChange={setContextUrls} />
        </Columns>
      </details>
      <ErrorNotice error={gather.error} />
      <Button type="submit" variant="primary" busy={gather.busy}>
        Look it up
      </Button>
    </Form>
  );
}
