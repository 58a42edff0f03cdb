import { Bluetooth, BluetoothOff, IdCard, QrCode as QrIcon, ScanQrCode, WifiOff, type LucideIcon } from 'lucide-react';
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
import { PhoneIdSteps, type PhoneIdStep } from './PhoneIdSteps.tsx';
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

/** While a visitor shows an ID on a phone, the title is the step that they have reached. */
function Title({ step, hasCodes }: { step?: PhoneIdStep; hasCodes: boolean }) {
  const { words } = useLanguage();
  const checking = (useTopic('door')?.checking ?? 0) > 0;
  const typing = useScannerIsTyping();
  const busy = !step && (checking ? words.checking : typing && words.reading);
  const hint = step ? words.phoneId.hint : hasCodes ? words.scanOrHold : words.holdOnly;
  return (
    <div className="door-title">
      <h1 aria-live="polite">{step ? words.phoneId.steps[step] : words.welcome}</h1>
      <p role="status" data-busy={Boolean(busy)}>
        {busy && <Spinner />}
        {busy || hint}
      </p>
    </div>
  );
}

export function Ready({ station, forVisitors }: { station: StationState; forVisitors: boolean }) {
  const { words } = useLanguage();
  const online = useTopic('online');
  const bluetooth = useTopic('bluetooth');
  const phoneId = useTopic('mdoc');
  const camera = useCamera(station.preferences);
  const [room, measure] = useRoom();
  const hasBluetooth = Boolean(bluetooth?.uri ?? bluetooth?.step);
  // One card serves both, since one adapter does. A transfer that is under way keeps it.
  const phoneIdStep = bluetooth?.step ? undefined : phoneId?.step;

  return (
    <>
      <Title step={phoneId?.step} hasCodes={Boolean(online?.uri) || hasBluetooth} />
      <div className="channels" ref={measure}>
        <OnlineCodes codes={online?.codes ?? []} room={room} otherCards={hasBluetooth || phoneIdStep ? 2 : 1} />
        {phoneIdStep && (
          <ChannelCard kind="bluetooth" icon={IdCard} name={words.phoneId.name} hint={words.bluetooth}>
            <PhoneIdSteps step={phoneIdStep} forVisitors={forVisitors} />
          </ChannelCard>
        )}
        {hasBluetooth && !phoneIdStep && (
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
        {phoneId?.expectsLicences && (
          <p className="channel-down">
            <IdCard /> {words.phoneId.noAppleWallet}
          </p>
        )}
        {!forVisitors && <ChannelDown icon={WifiOff} lead={words.onlineDown} problem={online?.problem} />}
        {!forVisitors && !phoneIdStep && (
          <ChannelDown icon={BluetoothOff} lead={words.bluetoothDown} problem={bluetooth?.problem} />
        )}
      </div>
    </>
  );
}
