import { ExternalLink, Power } from 'lucide-react';
import { visitorLink } from '../shell/route.ts';
import { call, useAction } from '../station/index.ts';
import type { StationState } from '../station/topics.ts';
import { Button, Card, ErrorNotice, Row, Switch } from '../ui/index.ts';
import { usePreferences } from './usePreferences.ts';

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
