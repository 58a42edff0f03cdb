// One connection as the verifier sees it, from the advertisement to the end of the link.
import { encodeReport, frameSize, MIN_FRAME_BYTES, startAssembly, type Assembly } from './chunks.ts';
import { IDENTIFY_BYTES, NONCE_BYTES, openChannel, unseal, type Channel, type KeyPair } from './crypto.ts';
import { asTuvaliError, TuvaliError, type TuvaliErrorCode } from './errors.ts';
import { CHARACTERISTICS, DISCONNECT_NOTICE, REPORT_REQUEST, SERVICE, STATUS_BYTE, UUID } from './gatt.ts';
import type { VerificationStatus } from './gatt.ts';
import { advertise } from './invitation.ts';
import type { PeripheralPort } from './ports.ts';

export type VerifierEvent =
  | { type: 'Connected' }
  | { type: 'SecureChannelEstablished' }
  | { type: 'Progress'; received: number; total: number }
  | { type: 'DataReceived'; data: string; crcFailureCount: number; totalChunkCount: number }
  | { type: 'Error'; code: TuvaliErrorCode; message: string }
  /** Always a session's last event, also when no wallet came. */
  | { type: 'Disconnected' };

/** In milliseconds. Tuvali has no time-outs of its own, and anyone in range can connect. */
export const TIMING = {
  identify: 10_000,
  /** The holder picks a card and may take a selfie. */
  chooseCard: 60_000,
  /** With no new chunk. */
  stall: 10_000,
  /** The whole transfer, so that a trickle cannot hold the door. */
  transfer: 120_000,
  /** Long enough for the attendant's decision on Check. */
  status: 120_000,
  /** A wallet hangs up by itself once it has heard the last word. */
  hangUp: 1_000,
  /** Android listens for reports only after its first request has been written. */
  firstReport: 50,
};

export interface VerifierSession {
  advertising: Promise<void>;
  sendVerificationStatus(status: VerificationStatus): void;
  disconnect(): void;
}

type State =
  | { stage: 'advertising' | 'connected' | 'judging' | 'closing' | 'closed' }
  | { stage: 'secured'; channel: Channel }
  | { stage: 'receiving'; channel: Channel; assembly: Assembly };

const DEFAULT_MTU = 23;
const MAX_MISSING_SHARE = 0.7;

export function startSession(
  peripheral: PeripheralPort,
  { name, keys }: { name: string; keys: KeyPair },
  emit: (event: VerifierEvent) => void,
): VerifierSession {
  let state: State = { stage: 'advertising' };
  let mtu: number | undefined;
  let hearsReports: 'not-yet' | 'soon' | 'yes' = 'not-yet';
  const timers = new Map<'stage' | 'transfer' | 'report', NodeJS.Timeout>();

  const offer = peripheral.offer(
    { ...advertise(name, keys.publicKey), service: SERVICE, characteristics: CHARACTERISTICS },
    {
      connected() {
        state = { stage: 'connected' };
        expectWithin('stage', TIMING.identify, 'The phone connected and sent nothing.');
        emit({ type: 'Connected' });
      },
      mtuChanged(value) {
        mtu = value;
      },
      subscribed(uuid) {
        if (uuid === UUID.report) hearsReports = 'yes';
      },
      written(uuid, value) {
        guarded(() => receive(uuid, Buffer.from(value)));
      },
      ended() {
        state = { stage: 'closed' };
        stopTimers();
        emit({ type: 'Disconnected' });
      },
    },
  );

  function after(timer: 'stage' | 'transfer' | 'report', ms: number, action: () => void): void {
    clearTimeout(timers.get(timer));
    timers.set(timer, setTimeout(guarded, ms, action));
  }

  function expectWithin(timer: 'stage' | 'transfer', ms: number, complaint: string): void {
    after(timer, ms, () => fail(new TuvaliError('TVV_CON_002', complaint)));
  }

  function stopTimers(): void {
    timers.forEach(clearTimeout);
    timers.clear();
  }

  function guarded(action: () => void): void {
    try {
      action();
    } catch (error) {
      fail(asTuvaliError(error, 'TVV_UNK_001'));
    }
  }

  function fail({ code, message }: TuvaliError): void {
    emit({ type: 'Error', code, message });
    disconnect();
  }

  function sayLast(uuid: string, byte: number): void {
    state = { stage: 'closing' };
    stopTimers();
    after('stage', TIMING.hangUp, () => offer.close());
    offer.notify(uuid, Uint8Array.of(byte));
  }

  function disconnect(): void {
    if (state.stage === 'advertising') offer.close();
    else if (state.stage !== 'closing' && state.stage !== 'closed') sayLast(UUID.disconnect, DISCONNECT_NOTICE);
  }

  /** Anything out of turn is ignored, a second identify or a second message included, and feeds no timer. */
  function receive(uuid: string, value: Buffer): void {
    if (uuid === UUID.identify && state.stage === 'connected' && value.length >= IDENTIFY_BYTES) {
      identify(value);
    } else if (uuid === UUID.responseSize && 'channel' in state && value.length === 4) {
      startTransfer(state.channel, value.readUInt32BE());
    } else if (uuid === UUID.submitResponse && state.stage === 'receiving') {
      if (state.assembly.add(value)) progressed(state.assembly);
    } else if (uuid === UUID.reportRequest && state.stage === 'receiving' && value[0] === REPORT_REQUEST) {
      reportRequested();
    }
  }

  function usableFrame(): number {
    const agreed = mtu ?? DEFAULT_MTU;
    if (frameSize(agreed) < MIN_FRAME_BYTES) {
      throw new TuvaliError('TVV_CON_001', `The phone's Bluetooth packets are too small (MTU ${agreed}).`);
    }
    return frameSize(agreed);
  }

  function identify(value: Buffer): void {
    if (mtu !== undefined) usableFrame();
    const channel = openChannel(keys, value.subarray(NONCE_BYTES, IDENTIFY_BYTES), value.subarray(0, NONCE_BYTES));
    state = { stage: 'secured', channel };
    expectWithin('stage', TIMING.chooseCard, 'No card was shared in time.');
    emit({ type: 'SecureChannelEstablished' });
  }

  function startTransfer(channel: Channel, size: number): void {
    const assembly = startAssembly(size, usableFrame());
    if (state.stage === 'secured') expectWithin('transfer', TIMING.transfer, 'The transfer took too long.');
    state = { stage: 'receiving', channel, assembly };
    progressed(assembly);
  }

  function progressed({ received, total }: Assembly): void {
    expectWithin('stage', TIMING.stall, 'The phone stopped sending.');
    emit({ type: 'Progress', received, total });
  }

  function reportRequested(): void {
    if (hearsReports === 'yes') report();
    if (hearsReports !== 'not-yet') return;
    hearsReports = 'soon';
    after('report', TIMING.firstReport, report);
  }

  function report(): void {
    hearsReports = 'yes';
    if (state.stage !== 'receiving') return;
    const { channel, assembly } = state;
    const missing = assembly.missing();
    if (missing.length > MAX_MISSING_SHARE * assembly.total) {
      throw new TuvaliError('TVV_TRA_002', `${missing.length} of ${assembly.total} chunks were lost on the way.`);
    }
    offer.notify(UUID.report, encodeReport(missing, assembly.frame));
    if (missing.length > 0) return;

    state = { stage: 'judging' };
    stopTimers();
    expectWithin('stage', TIMING.status, 'No decision was made in time.');
    const data = unseal(channel, assembly.message());
    emit({ type: 'DataReceived', data, crcFailureCount: assembly.crcFailures, totalChunkCount: assembly.total });
  }

  return {
    advertising: offer.advertising,
    sendVerificationStatus(status) {
      if (state.stage === 'judging') sayLast(UUID.verificationStatus, STATUS_BYTE[status]);
    },
    disconnect,
  };
}
