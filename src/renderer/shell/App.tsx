import { useEffect } from 'react';
import { DoorScreen } from '../door/DoorScreen.tsx';
import { useResultSound } from '../door/sound.ts';
import { Guide } from '../guide/Guide.tsx';
import { LockScreen } from '../lock/LockScreen.tsx';
import { lockConsole } from '../lock/useStayUnlocked.ts';
import { useTopic } from '../station/index.ts';
import { useConnection, type StationState } from '../station/topics.ts';
import { Console } from './Console.tsx';
import { useHeldScreen } from './LeaveGuard.tsx';
import { NoStation } from './NoStation.tsx';
import { useFragment } from './route.ts';
import './shell.css';

/** A station that was given issuers or passes on the command line is past its first run. */
const isUntouched = ({ preferences, trustedIssuers, hasPasses }: StationState) =>
  !preferences.guideDone && trustedIssuers === 0 && !hasPasses;

export function App() {
  const connection = useConnection();
  const station = useTopic('station');
  const lock = useTopic('lock');
  const forVisitors = useFragment('view') === 'visitor';
  const wanted = useFragment('screen');
  const screen = useHeldScreen() ?? wanted ?? (station && isUntouched(station) ? 'guide' : 'door');
  const theme = station?.preferences.theme ?? 'system';

  // A door that is left to visitors must not wait minutes for the automatic lock.
  const leftToVisitors =
    station && !forVisitors && screen === 'door' && (station.preferences.kiosk || !station.preferences.attended);
  useEffect(() => {
    if (leftToVisitors) lockConsole();
  }, [leftToVisitors]);
  useResultSound(useTopic('door')?.result, !forVisitors && station?.preferences.sound === true);
  useEffect(() => {
    document.documentElement.dataset.theme = theme;
  }, [theme]);

  if (!station || !lock || connection === 'refused') return <NoStation connection={connection} />;
  if (forVisitors || screen === 'door') return <DoorScreen station={station} forVisitors={forVisitors} />;
  if (lock.locked) return <LockScreen />;
  return screen === 'guide' ? <Guide station={station} /> : <Console screen={screen} station={station} />;
}
