import { ExternalLink, Power } from 'lucide-react';
import { useState } from 'react';
import { PinForm } from '../lock/PinForm.tsx';
import { visitorLink } from '../shell/route.ts';
import { call, useAction, useTopic } from '../station/index.ts';
import type { StationState } from '../station/topics.ts';
import { Badge, Button, Card, Dialog, ErrorNotice, Notice, Row, Switch } from '../ui/index.ts';
import { usePreferences } from './usePreferences.ts';

export function PinCard() {
  const pinSet = useTopic('lock')?.pinSet;
  const [step, setStep] = useState<'shown' | 'editing' | 'saved'>('shown');
  return (
    <Card
      title="Operator PIN"
      description="Needed for this console and to leave the kiosk. The console locks again after five idle minutes."
    >
      {!pinSet && <Notice tone="warn">There is no PIN, so anybody at the door can open the console.</Notice>}
      <Row>
        <Button onClick={() => setStep('editing')}>{pinSet ? 'Change the PIN' : 'Set a PIN'}</Button>
        <span role="status">{step === 'saved' && <Badge tone="good">Saved</Badge>}</span>
      </Row>
      {step === 'editing' && (
        <Dialog title="Operator PIN" onClose={() => setStep('shown')}>
          <PinForm onDone={() => setStep('saved')} />
        </Dialog>
      )}
    </Card>
  );
}

function BrowserKiosk() {
  const fullScreen = useAction(() => document.documentElement.requestFullscreen());
  return (
    <Card
      title="Kiosk"
      description="This window is a browser’s, which cannot be locked down. Kiosk mode and start at login need the desktop app."
    >
      <Row>
        <Button onClick={() => fullScreen.run()}>Full screen</Button>
        <Button icon={ExternalLink} onClick={() => open(visitorLink(), 'visitor', 'popup')}>
          Open the visitors’ display
        </Button>
      </Row>
      <ErrorNotice error={fullScreen.error} />
    </Card>
  );
}

export function KioskCard({ station }: { station: StationState }) {
  const { preferences, change, error } = usePreferences(station.preferences);
  const desktop = useAction((name: 'station.leaveKiosk' | 'station.quit') => call(name));
  if (!station.desktop) return <BrowserKiosk />;
  return (
    <Card title="Kiosk">
      <Switch
        label="Kiosk mode"
        hint="Full screen, with no way out but the PIN."
        checked={preferences.kiosk}
        onChange={(kiosk) => change({ kiosk })}
      />
      <Switch
        label="Start at login"
        checked={preferences.startAtLogin}
        onChange={(startAtLogin) => change({ startAtLogin })}
      />
      <Switch
        label="Visitors’ display"
        hint="A second display shows the QR codes and the decision, with no personal data."
        checked={preferences.visitorDisplay}
        onChange={(visitorDisplay) => change({ visitorDisplay })}
      />
      <Row>
        {preferences.kiosk && (
          <Button onClick={() => desktop.run('station.leaveKiosk')}>Leave the kiosk for now</Button>
        )}
        <Button variant="danger" icon={Power} onClick={() => desktop.run('station.quit')}>
          Quit Lintel
        </Button>
      </Row>
      <ErrorNotice error={error ?? desktop.error} />
    </Card>
  );
}
