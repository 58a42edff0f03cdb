import { CloudOff, LockOpen, Lock, Settings2 } from 'lucide-react';
import { useState } from 'react';
import { localeOf, useLanguage } from '../languages/language.ts';
import { lockConsole } from '../lock/useStayUnlocked.ts';
import { DoorTools } from '../people/DoorTools.tsx';
import { Logo } from '../shell/Logo.tsx';
import { ModeBadge } from '../shell/ModeBadge.tsx';
import { goTo } from '../shell/route.ts';
import { useInterval, useTopic } from '../station/index.ts';
import type { StationState } from '../station/topics.ts';
import { Badge, Button } from '../ui/index.ts';

function Clock() {
  const { code } = useLanguage();
  const read = () => new Date().toLocaleTimeString(localeOf(code), { timeStyle: 'short' });
  const [, setShown] = useState(read);
  useInterval(() => setShown(read), 1000);
  return <time>{read()}</time>;
}

export function DoorHeader({ station, forVisitors }: { station: StationState; forVisitors: boolean }) {
  const { words } = useLanguage();
  const { venueName, doorName } = station.preferences;
  const lock = useTopic('lock');
  const hub = useTopic('hub');
  return (
    <header className="door-bar">
      <p className="door-name">
        <Logo />
        <strong dir="auto">{venueName || 'Lintel'}</strong>
        {doorName && <span dir="auto">{doorName}</span>}
      </p>
      <ModeBadge station={station} rehearsal={useTopic('passes')?.rehearsal} />
      {!forVisitors && hub?.state === 'offline' && (
        <Badge tone="warn" icon={CloudOff}>
          {words.hubOffline}
        </Badge>
      )}
      {!forVisitors && station.preferences.attended && <DoorTools />}
      <Clock />
      {!forVisitors && lock?.pinSet && !lock.locked && (
        <Button icon={LockOpen} onClick={lockConsole}>
          {words.lock}
        </Button>
      )}
      {!forVisitors && (
        <Button icon={lock?.locked ? Lock : Settings2} onClick={() => goTo('readiness')}>
          {words.console}
        </Button>
      )}
    </header>
  );
}
