import { DoorPanel } from '../wallet/DoorPanel.tsx';
import { Console } from './Console.tsx';
import { useFragment } from './route.ts';
import './shell.css';

export function App() {
  const screen = useFragment('screen') ?? 'door';
  return screen === 'door' ? <DoorPanel /> : <Console screen={screen} />;
}
