import { Bluetooth, QrCode as QrIcon, ScanLine, Trash2, Wifi } from 'lucide-react';
import { useState } from 'react';
import type { OutputOf } from '../../server/console-api.ts';
import { call, useAction, useQuery } from '../station/index.ts';
import { Button, ErrorNotice, Facts, QrCode, Select } from '../ui/index.ts';
import { PageTitle } from './PageTitle.tsx';
import { PassCard, type CardView } from './PassCard.tsx';

const inWords = (name: string) =>
  name.charAt(0).toUpperCase() + name.slice(1).replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`);
const claimTitle = (name: string) => (name === 'idNumber' ? 'ID' : inWords(name));

interface PageProps {
  card: CardView;
  onBack: () => void;
}

function CodePage({ card, onBack }: PageProps) {
  const [label, setLabel] = useState(card.codes[0] ?? '');
  const code = useQuery('wallet.code', { card: card.id, label });
  const show = useAction(() => call('wallet.showCode', { card: card.id, label }));
  const options = card.codes.map((value) => ({
    value,
    label: value === 'pixelpass' ? 'Whole card (PixelPass)' : `${value} (Claim 169)`,
  }));
  return (
    <>
      <PageTitle title="Show a code" onBack={onBack} />
      <Select label="Code" value={label} onChange={setLabel} options={options} />
      <ErrorNotice error={code.error ?? show.error} />
      {code.data && !code.error && (
        <>
          <QrCode text={code.data} label="The card's code" size="100%" />
          <Button variant="primary" icon={ScanLine} busy={show.busy} onClick={show.run}>
            Hold it to the scanner
          </Button>
        </>
      )}
    </>
  );
}

function ConsentPage({ card, request, onBack }: PageProps & { request: OutputOf<'wallet.readRequest'> }) {
  const answer = useAction((agreed: boolean) => call('wallet.answer', { agreed }).then(onBack));
  const { verifier, purpose, shares } = request;
  const claims = shares[0]?.claims;
  return (
    <>
      <PageTitle
        title="Share this card?"
        action={
          answer.error && (
            <Button small onClick={onBack}>
              Close
            </Button>
          )
        }
      />
      <PassCard card={card} />
      <Facts
        items={[
          ['With', verifier.name],
          ['At', new URL(verifier.responseUri).host],
          ['Why', purpose],
          ['What', claims ? claims.map(claimTitle).join(', ') || 'Only that you hold it' : 'The whole card'],
        ]}
      />
      <ErrorNotice error={answer.error} />
      <Button variant="primary" busy={answer.busy} onClick={() => answer.run(true)}>
        Share
      </Button>
      <Button disabled={answer.busy} onClick={() => answer.run(false)}>
        Decline
      </Button>
    </>
  );
}

export function CardPage({ card, onBack }: PageProps) {
  const [showingCode, setShowingCode] = useState(false);
  const online = useAction(() => call('wallet.readRequest', { card: card.id }));
  const bluetooth = useAction(() => call('wallet.shareByBluetooth', { card: card.id }));
  const remove = useAction(() => call('wallet.remove', { card: card.id }).then(onBack));

  if (showingCode) return <CodePage card={card} onBack={() => setShowingCode(false)} />;
  if (online.result) return <ConsentPage card={card} request={online.result} onBack={online.reset} />;
  return (
    <>
      <PageTitle
        title="Card"
        onBack={onBack}
        action={<Button small variant="quiet" icon={Trash2} aria-label="Remove this card" onClick={remove.run} />}
      />
      <PassCard card={card} />
      <Button icon={Wifi} busy={online.busy} onClick={online.run}>
        Present online
      </Button>
      <Button icon={Bluetooth} busy={bluetooth.busy} onClick={bluetooth.run}>
        Share by Bluetooth
      </Button>
      <Button icon={QrIcon} onClick={() => setShowingCode(true)}>
        Show a code
      </Button>
      <ErrorNotice error={online.error ?? bluetooth.error ?? remove.error} />
      <Facts items={card.claims.map(({ name, value }) => [claimTitle(name), value])} />
    </>
  );
}
