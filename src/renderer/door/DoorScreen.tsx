import { FileUp } from 'lucide-react';
import type { StationState } from '../station/topics.ts';
import { LanguageContext } from '../languages/language.ts';
import { ExitBanner } from '../people/DoorTools.tsx';
import { Fence } from '../shell/Fence.tsx';
import { useTopic } from '../station/index.ts';
import { useConnection } from '../station/topics.ts';
import { DoorPanel } from '../wallet/DoorPanel.tsx';
import { Closed } from './Closed.tsx';
import { DoorFooter } from './DoorFooter.tsx';
import { DoorHeader } from './DoorHeader.tsx';
import { Ready } from './Ready.tsx';
import { Result, VisitorResult } from './Result.tsx';
import { ResultWarmUp } from './ResultWarmUp.tsx';
import { useDoorLanguage } from './useDoorLanguage.ts';
import { useFileDrop } from './useFileDrop.ts';
import { useWakeLock } from './useWakeLock.ts';
import './door.css';
import './result.css';

/** `forVisitors` is the second display: it faces the queue, so it has no controls and shows nobody's data. */
export function DoorScreen({ station, forVisitors }: { station: StationState; forVisitors: boolean }) {
  const { language, choose } = useDoorLanguage(station.preferences.language);
  const connected = useConnection() === 'open';
  const door = useTopic('door');
  const drop = useFileDrop();
  useWakeLock();
  const result = connected ? door?.result : undefined;
  const view = { station, forVisitors };

  return (
    <div className="door-frame">
      <LanguageContext value={language}>
        <main className="door" lang={language.code} dir={language.direction} {...(forVisitors ? {} : drop.handlers)}>
          {/* Hidden and not removed during a result, so that the camera goes on reading. */}
          <div className="door-ready" data-covered={result !== undefined}>
            <DoorHeader {...view} />
            <ExitBanner />
            {connected ? <Ready {...view} /> : <Closed />}
            <DoorFooter {...view} onLanguage={choose} />
          </div>
          <div aria-live="assertive">
            {result &&
              (forVisitors ? (
                <VisitorResult result={result} station={station} />
              ) : (
                <Result result={result} station={station} waiting={door?.waiting ?? 0} />
              ))}
          </div>
          {!forVisitors && <ResultWarmUp station={station} />}
          {drop.dragging && (
            <p className="door-drop">
              <FileUp /> {language.words.dropFile}
            </p>
          )}
        </main>
      </LanguageContext>
      {!forVisitors && (
        <Fence>
          <DoorPanel />
        </Fence>
      )}
    </div>
  );
}
