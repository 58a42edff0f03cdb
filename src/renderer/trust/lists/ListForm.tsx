import { useState } from 'react';
import type { InputOf, OutputOf } from '../../../server/console-api.ts';
import { toBase64 } from '../../station/index.ts';
import { Button, FilePicker, Form, Notice, Row, TextField } from '../../ui/index.ts';
import { TermsLink } from './words.tsx';

export type KnownList = OutputOf<'trustSources.known'>[number];
export type ListRequest = InputOf<'trustSources.gather'>;

interface ListFormProps {
  /** A known list, a wallet's, or any other. */
  list: KnownList | 'wallet' | 'other';
  busy: boolean;
  /** Takes a promise, so that a file which cannot be read is reported like any other failure. */
  onLookUp: (request: Promise<ListRequest>) => void;
}

export function ListForm({ list, busy, onLookUp }: ListFormProps) {
  const [address, setAddress] = useState('');
  const [signerFile, setSignerFile] = useState<File>();
  const [signerFingerprint, setSignerFingerprint] = useState('');
  const known = typeof list === 'object' ? list : undefined;
  const request = async (file?: File): Promise<ListRequest> => ({
    address: known?.id ?? address,
    file: file && (await toBase64(file)),
    signerFile: signerFile && (await toBase64(signerFile)),
    signerFingerprint,
  });

  return (
    <Form onSubmit={() => onLookUp(request())}>
      {known?.test && <Notice tone="warn">For trying things out only. Anyone can get an ID from its issuers.</Notice>}
      {known?.terms && (
        <p>
          By getting this list you agree to its publisher’s terms: <TermsLink url={known.terms} />
        </p>
      )}
      {!known && (
        <TextField
          label="List’s address"
          placeholder={list === 'wallet' ? 'https://wallet.example/v1/mimoto/issuers' : 'https://'}
          hint={
            list === 'wallet'
              ? 'Whoever runs the wallet can tell you.'
              : 'A VICAL, or a list after ETSI TS 119 602 or 612. It is renewed from here.'
          }
          spellCheck={false}
          value={address}
          onChange={setAddress}
        />
      )}
      {list !== 'wallet' && !known?.terms && (
        <details className="more">
          <summary>Advanced: name the list’s signer</summary>
          <div className="stack">
            <TextField
              label="Signer’s SHA-256 fingerprint"
              hint="Needed only when a list that is held has changed its signer unannounced."
              spellCheck={false}
              value={signerFingerprint}
              onChange={setSignerFingerprint}
            />
            <Row>
              <FilePicker small label={signerFile?.name ?? 'Choose its certificate instead'} onFile={setSignerFile} />
            </Row>
          </div>
        </details>
      )}
      <Row>
        <FilePicker label="Use a file instead" disabled={busy} onFile={(file) => onLookUp(request(file))} />
        <Button type="submit" variant="primary" busy={busy}>
          Get the list
        </Button>
      </Row>
    </Form>
  );
}
