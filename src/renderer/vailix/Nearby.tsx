import { Check, Radar, SignalHigh, SignalLow, SignalMedium } from 'lucide-react';
import type { TopicValues } from '../../server/console-api.ts';
import { goTo } from '../shell/route.ts';
import { call, useAction } from '../station/index.ts';
import { Badge, Button, Card, Empty, ErrorNotice, Notice, Row, Spinner, Table } from '../ui/index.ts';
import { OwnCode } from './OwnCode.tsx';
import { useDiscovery } from './useDiscovery.ts';

type State = TopicValues['vailix'];
type Person = State['nearby'][number];

function Signal({ rssi }: Pick<Person, 'rssi'>) {
  if (rssi === undefined) return <span className="muted">Not known</span>;
  const Icon = rssi >= -60 ? SignalHigh : rssi >= -75 ? SignalMedium : SignalLow;
  return (
    <span className="vailix-signal">
      <Icon /> {rssi} dBm
    </span>
  );
}

function DiscoveryNote({ state: { discovery, problem, sharesAdapter } }: { state: State }) {
  if (problem) {
    const settings = <Button onClick={() => goTo('bluetooth')}>Bluetooth settings</Button>;
    return (
      <Notice tone="warn" title={problem.message} action={settings}>
        {problem.remedy} QR codes still pair.
      </Notice>
    );
  }
  if (discovery === 'transfer-under-way') {
    return <Notice title="A visitor is checking in by Bluetooth.">The search starts when that is done.</Notice>;
  }
  return sharesAdapter && <Notice tone="neutral">While this is open, nobody can check in by Bluetooth.</Notice>;
}

export function Nearby({ state }: { state: State }) {
  useDiscovery();
  const { error, busy, run } = useAction((name: 'vailix.pair' | 'vailix.unpair', { id }: Person) => call(name, { id }));
  const waiting = busy || state.nearby.some(({ pairing }) => pairing);

  function actions(person: Person) {
    const button = (label: string, name: 'vailix.pair' | 'vailix.unpair', variant?: 'primary' | 'quiet') => (
      <Button small variant={variant} disabled={waiting} onClick={() => run(name, person)}>
        {label}
      </Button>
    );
    if (person.pairing) {
      return (
        <Row>
          <Spinner /> <span role="status">Pairing…</span>
        </Row>
      );
    }
    if (person.paired) {
      return (
        <Row>
          <Badge tone="good" icon={Check}>
            Paired
          </Badge>
          {button('Unpair', 'vailix.unpair', 'quiet')}
        </Row>
      );
    }
    if (!person.hasIncomingRequest) return button('Pair', 'vailix.pair');
    return (
      <Row>
        <span className="muted">Wants to pair</span>
        {button('Accept', 'vailix.pair', 'primary')}
        {button('Refuse', 'vailix.unpair', 'quiet')}
      </Row>
    );
  }

  const searching = state.discovery === 'on' && (
    <Badge tone="info" icon={Radar}>
      Searching
    </Badge>
  );
  return (
    <div className="vailix-nearby">
      <Card title="Nearby" actions={searching}>
        <DiscoveryNote state={state} />
        <ErrorNotice error={error} />
        <Table
          label="Nearby people"
          rows={state.nearby}
          rowKey={({ id }) => id}
          columns={[
            { header: 'Name', cell: ({ displayName }) => <strong className="vailix-name">{displayName}</strong> },
            { header: 'Signal', cell: ({ rssi }) => <Signal rssi={rssi} /> },
            { header: 'Pairing', cell: actions, align: 'end', hideHeader: true },
          ]}
          empty={
            <Empty icon={Radar} title="Nobody is nearby">
              Ask the visitor to open their Vailix app, and to tap {state.displayName} or scan the station’s code.
            </Empty>
          }
        />
      </Card>
      <OwnCode name={state.displayName} />
    </div>
  );
}
