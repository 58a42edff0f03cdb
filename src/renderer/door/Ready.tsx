import { Bluetooth, BluetoothOff, QrCode as QrIcon, ScanQrCode, WifiOff, type LucideIcon } from 'lucide-react';
import type { ChannelProblem } from '../../server/console-api.ts';
import { useLanguage } from '../languages/language.ts';
import { useCamera } from '../scanner/useCamera.ts';
import { useScannerIsTyping } from '../scanner/useKeyboardScanner.ts';
import { Viewfinder } from '../scanner/Viewfinder.tsx';
import { goTo } from '../shell/route.ts';
import { useTopic } from '../station/index.ts';
import type { StationState } from '../station/topics.ts';
import { Button, ErrorNotice, Notice, QrCode, Spinner } from '../ui/index.ts';
import { VailixDoorNote } from '../vailix/DoorNote.tsx';
import { BluetoothSteps } from './BluetoothSteps.tsx';
import { ChannelCard } from './ChannelCard.tsx';
import { OnlineCodes, useRoom } from './OnlineCodes.tsx';
import { submitCode, useSubmitFailure } from './submit.ts';

/** The cause and the remedy are for the operator, and so in the console's English. */
function ChannelDown({ icon: Icon, lead, problem }: { icon: LucideIcon; lead: string; problem?: ChannelProblem }) {
  const translated = useLanguage().code !== 'en';
  const locked = useTopic('lock')?.locked;
  // A channel that is off by choice is no fault, and a locked door has been set up as it is wanted.
  if (!problem || problem.code === 'radio-off' || (locked && problem.code === 'not-set-up')) return null;
  return (
    <p className="channel-down">
      <Icon />
      <span>
        {translated && lead}{' '}
        <bdi lang="en">
          {problem.message} {problem.remedy}
        </bdi>
      </span>
    </p>
  );
}

function Warnings({ station, forVisitors }: { station: StationState; forVisitors: boolean }) {
  const { words } = useLanguage();
  const logProblem = useTopic('door')?.logProblem;
  const failure = useSubmitFailure();
  const settingUp = !useTopic('lock')?.locked && !forVisitors;
  const addIssuer = (
    <Button variant="primary" onClick={() => goTo('trust')}>
      {words.addIssuer}
    </Button>
  );
  return (
    <>
      {logProblem && (
        <Notice tone="bad" title={words.logProblem}>
          {!forVisitors && <bdi lang="en">{logProblem}</bdi>}
        </Notice>
      )}
      {settingUp && station.trustedIssuers === 0 && !station.hasPasses && (
        <Notice tone="warn" title={words.noIssuer} action={addIssuer}>
          {words.noIssuerHint}
        </Notice>
      )}
      <ErrorNotice error={failure} />
    </>
  );
}

export function Ready({ station, forVisitors }: { station: StationState; forVisitors: boolean }) {
  const { words } = useLanguage();
  const online = useTopic('online');
  const bluetooth = useTopic('bluetooth');
  const checking = (useTopic('door')?.checking ?? 0) > 0;
  const typing = useScannerIsTyping();
  const camera = useCamera(station.preferences);
  const [room, measure] = useRoom();
  const hasBluetooth = Boolean(bluetooth?.uri ?? bluetooth?.step);

  return (
    <>
      <div className="door-title">
        <h1>{words.welcome}</h1>
        <p role="status" data-busy={checking || typing}>
          {(checking || typing) && <Spinner />}
          {checking
            ? words.checking
            : typing
              ? words.reading
              : online?.uri || hasBluetooth
                ? words.scanOrHold
                : words.holdOnly}
        </p>
      </div>
      <div className="channels" ref={measure}>
        <OnlineCodes codes={online?.codes ?? []} room={room} otherCards={hasBluetooth ? 2 : 1} />
        {hasBluetooth && (
          <ChannelCard kind="bluetooth" icon={Bluetooth} name={words.bluetooth} hint={words.bluetoothHint}>
            {bluetooth?.step && <BluetoothSteps step={bluetooth.step} progress={bluetooth.progress} />}
            {bluetooth?.uri && !bluetooth.step && (
              <QrCode text={bluetooth.uri} label={words.bluetoothCode} size="100%" />
            )}
          </ChannelCard>
        )}
        <ChannelCard kind="reader" icon={QrIcon} name={words.ownCode} hint={words.ownCodeHint}>
          {camera.stream ? (
            <Viewfinder camera={camera} label={words.cameraPicture} onCode={forVisitors ? undefined : submitCode} />
          ) : (
            <div className="channel-scanner">
              <ScanQrCode />
              <strong>{words.useScanner}</strong>
              {!forVisitors && camera.problem && <span className="small">{words.cameraProblems[camera.problem]}</span>}
            </div>
          )}
        </ChannelCard>
      </div>
      <div className="door-notes">
        <Warnings station={station} forVisitors={forVisitors} />
        <VailixDoorNote forVisitors={forVisitors} />
        {!forVisitors && <ChannelDown icon={WifiOff} lead={words.onlineDown} problem={online?.problem} />}
        {!forVisitors && <ChannelDown icon={BluetoothOff} lead={words.bluetoothDown} problem={bluetooth?.problem} />}
      </div>
    </>
  );
}
