import { useEffect, useEffectEvent, useState, type ComponentType } from 'react';
import type { OutputOf } from '../../server/console-api.ts';
import { english } from '../languages/en.ts';
import { useReadiness } from '../readiness/useReadiness.ts';
import { useCamera } from '../scanner/useCamera.ts';
import { useKeyboardScanner } from '../scanner/useKeyboardScanner.ts';
import { Viewfinder } from '../scanner/Viewfinder.tsx';
import { useTopic } from '../station/index.ts';
import type { StationState } from '../station/topics.ts';
import { Button, Notice, QrCode, Row, Spinner } from '../ui/index.ts';

export type Outcome = OutputOf<'laptop.selfTest'>[number];

interface StepProps {
  station: StationState;
  finish: (result: Outcome['result'], detail: string) => void;
}

/** Ends the step as soon as there is an outcome. */
function useOutcome({ finish }: StepProps, result: Outcome['result'], detail: string | undefined): void {
  const onOutcome = useEffectEvent(finish);
  useEffect(() => {
    if (detail !== undefined) onOutcome(result, detail);
  }, [result, detail]);
}

function CameraStep({ station: { preferences }, finish }: StepProps) {
  const camera = useCamera({ ...preferences, camera: true });
  const { width = 0, height = 0 } = camera.stream?.getVideoTracks()[0]?.getSettings() ?? {};
  if (camera.problem) {
    const cause = english.cameraProblems[camera.problem];
    const note = (
      <Button small onClick={() => finish('failed', cause)}>
        Note it and go on
      </Button>
    );
    return (
      <Notice tone="warn" action={note}>
        {cause}
      </Notice>
    );
  }
  const onCode = ({ length }: Uint8Array) =>
    finish('passed', `It read a code of ${length} characters, at ${width}×${height}.`);
  return (
    <div className="laptop-test-camera">
      {camera.stream && <Viewfinder camera={camera} label={english.cameraPicture} onCode={onCode} />}
    </div>
  );
}

/** Every character of Base45, in which passes are written. A scanner set to another keyboard layout gets some wrong. */
const testCode = 'LINTEL TEST 0123456789 ABCDEFGHIJKLMNOPQRSTUVWXYZ $%*+-./: END';

function ScannerStep({ finish }: StepProps) {
  useKeyboardScanner((bytes) => {
    // What it typed stays out of the report, since it may have been somebody's pass.
    if (new TextDecoder().decode(bytes) === testCode) finish('passed', 'It typed the test code exactly.');
    else finish('failed', 'It typed something other than the test code. Look at its keyboard layout.');
  });
  return <QrCode text={testCode} label="Test code" size="11rem" />;
}

function AdapterStep(props: StepProps) {
  const item = useReadiness().data?.find(({ screen }) => screen === 'bluetooth');
  const { uri, step, problem } = useTopic('bluetooth') ?? {};
  const starting = !uri && !step && !problem;
  const result = item?.tone === 'good' ? 'passed' : item?.tone === 'neutral' ? 'skipped' : 'failed';
  useOutcome(props, result, item && !starting ? [item.message, item.remedy].join(' ').trim() : undefined);
  return <Spinner />;
}

function PhoneStep(props: StepProps) {
  const codes = Object.entries({ Bluetooth: useTopic('bluetooth')?.uri, Online: useTopic('online')?.uri });
  const result = useTopic('door')?.result;
  const [earlier] = useState(result?.id);
  const arrived = result && result.id !== earlier && result.channel !== 'qr' ? result : undefined;
  // Codes alone, since a reason's words may quote the credential.
  const reasons = arrived?.reasons.map(({ code }) => ` (${code})`).join('') ?? '';
  const detail = arrived && `By ${arrived.channel}: ${english.decisions[arrived.decision]}${reasons}.`;
  useOutcome(props, arrived?.decision === 'reject' ? 'failed' : 'passed', detail);
  if (codes.every(([, uri]) => !uri)) return <Notice>There is no Bluetooth or online code to scan just now.</Notice>;
  return (
    <Row>
      {codes.map(
        ([name, uri]) =>
          uri && (
            <figure key={name}>
              <QrCode text={uri} label={`${name} QR code`} size="23rem" />
              <figcaption>{name}</figcaption>
            </figure>
          ),
      )}
    </Row>
  );
}

export const steps: { id: string; title: string; instruction: string; View: ComponentType<StepProps> }[] = [
  {
    id: 'camera',
    title: 'Camera',
    instruction: 'Hold any QR code in the frame. Nobody is checked in.',
    View: CameraStep,
  },
  { id: 'scanner', title: 'USB scanner', instruction: 'Scan this code from the screen.', View: ScannerStep },
  { id: 'adapter', title: 'Bluetooth', instruction: 'Waiting for the adapter.', View: AdapterStep },
  {
    id: 'phone',
    title: 'Phone',
    instruction:
      'Scan a code with a wallet app, and share a pass that should get in. Or scan the code of a driving licence on a phone. This is a real check-in.',
    View: PhoneStep,
  },
];
