import { Download } from 'lucide-react';
import { useState } from 'react';
import { Face, faceOfPass } from '../passes/Face.tsx';
import { formats, typeOptions, type Format } from '../passes/types.ts';
import { linkTo } from '../shell/route.ts';
import { call, useAction, useQuery } from '../station/index.ts';
import { Button, ErrorNotice, Form, Row, Select, Tabs, TextField } from '../ui/index.ts';
import { PageTitle } from './PageTitle.tsx';
import type { CardView } from './PassCard.tsx';

const algorithms = [
  { value: 'ES256', label: 'ES256' },
  { value: 'EdDSA', label: 'Ed25519' },
  { value: 'RS256', label: 'RS256' },
] as const;

const flows = [
  { value: 'offer', label: 'By offer' },
  { value: 'sign-in', label: 'By desk code' },
] as const;

const listed = 8;

function ByOffer({ onChoose }: { onChoose: (pass: string) => void }) {
  const [search, setSearch] = useState('');
  const { data, error } = useQuery('passes.list', { search, limit: listed });
  const passes = data?.passes.filter(({ state }) => state === 'valid');
  return (
    <>
      {(search || (data?.total ?? 0) > listed) && (
        <TextField label="Find a pass" type="search" value={search} onChange={setSearch} />
      )}
      <ErrorNotice error={error} />
      {passes?.length === 0 && (
        <p className="small muted">
          No valid pass was found. Issue one under <a href={linkTo('passes')}>Passes</a>.
        </p>
      )}
      <ul className="phone-list">
        {passes?.map((pass) => (
          <li key={pass.id}>
            <button type="button" data-tone="info" onClick={() => onChoose(pass.id)}>
              <Face source={faceOfPass(pass)} />
              <span>
                <strong dir="auto">{pass.name}</strong>
                <span className="small muted">{pass.type.name}</span>
              </span>
              <Download />
            </button>
          </li>
        ))}
      </ul>
    </>
  );
}

function ByDeskCode({
  busy,
  onSignIn,
}: {
  busy: boolean;
  onSignIn: (signIn: { type: string; deskCode: string }) => void;
}) {
  const types = useQuery('passes.types').data?.types ?? [];
  const [chosen, setChosen] = useState<string>();
  const [deskCode, setDeskCode] = useState('');
  const type = chosen ?? types[0]?.id ?? '';
  return (
    <Form onSubmit={() => onSignIn({ type, deskCode })}>
      {types.length > 1 && <Select label="Pass type" value={type} onChange={setChosen} options={typeOptions(types)} />}
      <TextField
        label="Code from the desk"
        hint="Under Passes, open a pass and send it to a wallet."
        required
        value={deskCode}
        onChange={setDeskCode}
      />
      <Button type="submit" variant="primary" busy={busy}>
        Sign in and download
      </Button>
    </Form>
  );
}

export function AddCard({ onAdded, onBack }: { onAdded: (card: CardView) => void; onBack: () => void }) {
  const [format, setFormat] = useState<Format>('ldp_vc');
  const [algorithm, setAlgorithm] = useState<(typeof algorithms)[number]['value']>('ES256');
  const [flow, setFlow] = useState<(typeof flows)[number]['value']>('offer');
  const add = useAction((adding: Promise<CardView>) => adding.then(onAdded));
  const choice = { format, algorithm };

  return (
    <>
      <PageTitle title="Add a pass" onBack={onBack} />
      <Row>
        <Select label="Format" value={format} onChange={setFormat} options={formats} />
        <Select label="Key" value={algorithm} onChange={setAlgorithm} options={algorithms} />
      </Row>
      <Tabs label="How to download" value={flow} onChange={setFlow} options={flows} />
      <ErrorNotice error={add.error} />
      {flow === 'offer' ? (
        <ByOffer onChoose={(pass) => add.busy || add.run(call('wallet.download', { pass, ...choice }))} />
      ) : (
        <ByDeskCode busy={add.busy} onSignIn={(signIn) => add.run(call('wallet.signIn', { ...signIn, ...choice }))} />
      )}
    </>
  );
}
