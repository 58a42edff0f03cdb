import { Unplug } from 'lucide-react';
import { useLanguage } from '../languages/language.ts';

/** Takes the place of the QR codes, which would lead nowhere. */
export function Closed() {
  const { words } = useLanguage();
  return (
    <div className="door-closed door-title" role="alert">
      <Unplug />
      <h1>{words.stationLost}</h1>
      <p>{words.stationLostHint}</p>
    </div>
  );
}
