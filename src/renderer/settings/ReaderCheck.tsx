import { useState } from 'react';
import type { Preferences } from '../../server/console-api.ts';
import { english } from '../languages/en.ts';
import { useCamera } from '../scanner/useCamera.ts';
import { useKeyboardScanner } from '../scanner/useKeyboardScanner.ts';
import { Viewfinder } from '../scanner/Viewfinder.tsx';
import { Button, ErrorNotice, Notice, Select, Stack, Switch } from '../ui/index.ts';
import { usePreferences } from './usePreferences.ts';

type OnRead = (bytes: Uint8Array) => void;

function ScannerTrial({ onRead, onStop }: { onRead: OnRead; onStop: () => void }) {
  useKeyboardScanner(onRead);
  return (
    <Notice
      action={
        <Button small onClick={onStop}>
          Stop
        </Button>
      }
    >
      Scan any QR code now. Nobody is checked in.
    </Notice>
  );
}

/** Chooses the camera, and tries it and the keyboard scanner without checking anybody in. */
export function ReaderCheck({ stored }: { stored: Preferences }) {
  const { preferences, change, error } = usePreferences(stored);
  const camera = useCamera(stored);
  const [trying, setTrying] = useState(false);
  const [lastRead, setLastRead] = useState<string>();
  const noteRead = (reader: string) => (bytes: Uint8Array) => {
    setLastRead(`The ${reader} read a code of ${bytes.length} characters.`);
    setTrying(false);
  };
  const labels = [...new Set([...camera.labels, preferences.cameraLabel])].filter(Boolean);
  const option = (label: string) => ({
    value: label,
    label: camera.labels.includes(label) ? label : `${label} (unplugged)`,
  });

  return (
    <div className="reader-check">
      <Stack>
        <Switch
          label="Read codes with a camera"
          hint="Pictures are never stored."
          checked={preferences.camera}
          onChange={(on) => change({ camera: on })}
        />
        {camera.stream && (
          <Select
            label="Camera"
            hint="Hold a QR code in the frame to try it."
            value={preferences.cameraLabel}
            options={[{ value: '', label: 'The system’s default' }, ...labels.map(option)]}
            onChange={(cameraLabel) => change({ cameraLabel })}
          />
        )}
        {camera.problem && <Notice tone="warn">{english.cameraProblems[camera.problem]}</Notice>}
        {trying ? (
          <ScannerTrial onRead={noteRead('scanner')} onStop={() => setTrying(false)} />
        ) : (
          <Button onClick={() => setTrying(true)}>Try a USB scanner</Button>
        )}
        {lastRead && !trying && <Notice tone="good">{lastRead}</Notice>}
        <ErrorNotice error={error} />
      </Stack>
      {camera.stream && <Viewfinder camera={camera} label={english.cameraPicture} onCode={noteRead('camera')} />}
    </div>
  );
}
