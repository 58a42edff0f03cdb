import { Bluetooth, IdCard, QrCode as QrIcon, ScanLine, Trash2, Wifi } from 'lucide-react';
import { useState } from 'react';
import type { OutputOf } from '../../server/console-api.ts';
import { call, useAction, useQuery } from '../station/index.ts';
import { Button, ErrorNotice, Facts, QrCode, Select } from '../ui/index.ts';
import { ConsentPage, type ConsentFacts } from './ConsentPage.tsx';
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
    label: value === 'pixelpass' ? 'Whole card' : `Short code: ${value}`,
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

const inList = (claims: string[]) => claims.map(claimTitle).join(', ');

function onlineFacts({ verifier, purpose, shares }: OutputOf<'wallet.readRequest'>): ConsentFacts {
  const claims = shares[0]?.claims;
  return [
    ['With', verifier.name],
    ['At', new URL(verifier.responseUri).host],
    ['Why', purpose],
    ['What', claims ? inList(claims) || 'Only that you hold it' : 'The whole card'],
  ];
}

const readerFacts = ({ claims, retained }: OutputOf<'wallet.showToReader'>): ConsentFacts => [
  ['With', 'The door in front of you'],
  ['What', inList(claims)],
  ['It keeps', inList(retained) || 'Nothing'],
];

export function CardPage({ card, onBack }: PageProps) {
  const [showingCode, setShowingCode] = useState(false);
  const online = useAction(() => call('wallet.readRequest', { card: card.id }));
  const bluetooth = useAction(() => call('wallet.shareByBluetooth', { card: card.id }));
  const inPerson = useAction(() => call('wallet.showToReader', { card: card.id }));
  const remove = useAction(() => call('wallet.remove', { card: card.id }).then(onBack));

  if (showingCode) return <CodePage card={card} onBack={() => setShowingCode(false)} />;
  if (online.result) return <ConsentPage card={card} facts={onlineFacts(online.result)} onBack={online.reset} />;
  if (inPerson.result) return <ConsentPage card={card} facts={readerFacts(inPerson.result)} onBack={inPerson.reset} />;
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
      {card.format === 'mso_mdoc' && (
        <Button icon={IdCard} busy={inPerson.busy} onClick={inPerson.run}>
          Show as a phone ID
        </Button>
      )}
      <Button icon={QrIcon} onClick={() => setShowingCode(true)}>
        Show a code
      </Button>
      <ErrorNotice error={online.error ?? bluetooth.error ?? inPerson.error ?? remove.error} />
      <Facts items={card.claims.map(({ name, value }) => [claimTitle(name), value])} />
    </>
  );
}
