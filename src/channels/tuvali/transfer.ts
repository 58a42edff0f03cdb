// One visitor by Bluetooth: a QR code, a connection, and the door's answer.
import type { Reason } from '../../credentials/findings.ts';
import { codeOf, messageOf } from '../../base/problem.ts';
import type { Peripheral } from '../../radio/types.ts';
import { credentialFromEnvelope } from '../../protocols/tuvali/envelope.ts';
import type { VerifierEvent } from '../../protocols/tuvali/verifier-session.ts';
import { createVerifier } from '../../protocols/tuvali/verifier.ts';
import type { ChannelContext } from '../../door/channel.ts';
import type { BluetoothState } from './state.ts';

export interface Transfer {
  readonly state: BluetoothState;
  /** Withdraws the QR code, or sends the phone away. */
  end(): void;
}

export interface TransferParts {
  door: Pick<ChannelContext['door'], 'checkIn' | 'refuse'>;
  radio: Peripheral;
  name: string;
  changed: () => void;
  ended: () => void;
}

/** A key must not outlive the time that an impostor needs to match the 40 bits that wallets compare. */
const keyLifetimeMs = 10 * 60_000;
const progressSteps = 25;

const INTERRUPTED: Reason = {
  code: 'bluetooth-interrupted',
  message: 'The Bluetooth transfer did not finish. Hold the phone closer and scan the new code.',
};

function reasonFor(code: string | undefined, message: string): Reason {
  switch (code) {
    case 'TVV_TRA_003':
      return { code: 'over-limit', message };
    case 'TVV_ENV_001':
      return { code: 'bluetooth-no-credential', message };
    case 'TVV_CON_001':
      return { code: 'bluetooth-phone-unsupported', message: 'This phone cannot share by Bluetooth. Use another way.' };
    case 'TVV_CON_002':
    case 'TVV_TRA_002':
      return INTERRUPTED;
    default:
      return { code: 'bluetooth-unreadable', message: 'What the phone sent cannot be read. Scan the new code.' };
  }
}

/** Each transfer has a verifier of its own, so a decision that comes late can never reach the next visitor's phone. */
export function startTransfer({ door, radio, name, changed, ended }: TransferParts): Transfer {
  const verifier = createVerifier(radio, onEvent);
  const expiry = setTimeout(() => verifier.disconnect(), keyLifetimeMs);
  let state: BluetoothState = {};
  let over = false;

  function show(next: BluetoothState): void {
    if (over || JSON.stringify(next) === JSON.stringify(state)) return;
    state = next;
    changed();
  }

  async function refuse(code: string | undefined, message: string): Promise<void> {
    await door.refuse('bluetooth', reasonFor(code, message), code ? { tuvali: code } : {});
  }

  async function judge(envelope: string, chunks: number, damagedChunks: number): Promise<'accept' | 'reject'> {
    let credential: string;
    try {
      credential = credentialFromEnvelope(envelope);
    } catch (error) {
      await refuse(codeOf(error), messageOf(error));
      return 'reject';
    }
    const presented = { kind: 'tokens' as const, tokens: [credential] };
    // Returned and not awaited, so that nothing holds the envelope while the attendant decides.
    return door.checkIn({ channel: 'bluetooth', presented, details: { chunks, damagedChunks } }).then((c) => c.settled);
  }

  function onEvent(event: VerifierEvent): void {
    switch (event.type) {
      case 'Connected':
        clearTimeout(expiry);
        show({ step: 'connected' });
        return;
      case 'SecureChannelEstablished':
        show({ step: 'secured' });
        return;
      case 'Progress': {
        const progress = Math.floor((event.received / event.total) * progressSteps) / progressSteps;
        show({ step: 'receiving', progress });
        return;
      }
      case 'DataReceived':
        show({ step: 'checking' });
        return void judge(event.data, event.totalChunkCount, event.crcFailureCount).then((decision) => {
          verifier.sendVerificationStatus(decision === 'accept' ? 'accepted' : 'rejected');
        });
      case 'Error':
        // Anyone in range can connect, and a phone that sends nothing has presented nothing to reject.
        if (event.code !== 'TVV_CON_002' || state.step === 'receiving') void refuse(event.code, event.message);
        over = true;
        return;
      case 'Disconnected':
        clearTimeout(expiry);
        if (state.step === 'receiving' && !over) void door.refuse('bluetooth', INTERRUPTED);
        over = true;
        ended();
        return;
    }
  }

  verifier.startAdvertisement(name).then(
    (uri) => show(state.step ? state : { uri }),
    // The radio failed and says why itself. `Disconnected` follows.
    () => undefined,
  );

  return {
    get state() {
      return state;
    },
    end() {
      // Nobody should scan a code that is going off the air.
      if (state.uri) state = {};
      over = true;
      verifier.disconnect();
    },
  };
}
