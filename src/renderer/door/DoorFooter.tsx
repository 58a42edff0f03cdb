import { languages, useLanguage, type LanguageCode } from '../languages/language.ts';
import { useTopic } from '../station/index.ts';
import type { StationState } from '../station/topics.ts';
import { FilePicker } from '../ui/index.ts';
import { submitFile } from './submit.ts';

interface DoorFooterProps {
  station: StationState;
  forVisitors: boolean;
  onLanguage: (code: LanguageCode) => void;
}

export function DoorFooter({ station, forVisitors, onLanguage }: DoorFooterProps) {
  const { code: current, words } = useLanguage();
  const { attended, kiosk } = station.preferences;
  const locked = useTopic('lock')?.locked;
  // The system's file dialog is a way out of a kiosk.
  const offersFile = !forVisitors && attended && !(kiosk && locked);
  return (
    <footer className="door-bar">
      <div className="door-languages" role="group" aria-label={words.language}>
        {Object.values(languages).map(({ code, name }) => (
          <button key={code} type="button" lang={code} aria-pressed={code === current} onClick={() => onLanguage(code)}>
            {name}
          </button>
        ))}
      </div>
      <span className="small muted">{words.translationNote}</span>
      {offersFile && <FilePicker variant="quiet" label={words.chooseFile} onFile={submitFile} />}
    </footer>
  );
}
