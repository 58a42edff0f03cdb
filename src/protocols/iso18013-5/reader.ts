// The mdoc reader over Bluetooth: connect, send one request, take one response, and end the session.
import { isProblem } from '../../base/problem.ts';
import type { Central, Peripheral } from '../../radio/types.ts';
import { connectAsClient } from './ble/gatt-client.ts';
import { connectAsServer } from './ble/gatt-server.ts';
import { gattProfile } from './ble/gatt.ts';
import type { Transport } from './ble/transport.ts';
import { atMost, unlessAborted, within } from './ble/waiting.ts';
import type { BleOffer } from './engagement.ts';
import { interrupted, notApproved, nothingShared, phoneNotFound, unreadable } from './errors.ts';
import { timing as defaultTiming, type Timing } from './limits.ts';
import type { ReaderSession } from './reader-session.ts';
import { decodeSessionData, encodeSessionData, sessionStatus, type SessionData } from './session-messages.ts';

export type ReaderStep = 'connecting' | 'approving' | 'receiving';

export interface ReaderOptions {
  radio: Central & Peripheral;
  offer: BleOffer;
  /** Its reason becomes the outcome. */
  signal: AbortSignal;
  onStep?: (step: ReaderStep) => void;
  timing?: Timing;
}

export interface Retrieval {
  /** The DeviceResponse, unverified. It rejects with a `Problem` that says why there is none. */
  response: Promise<Buffer>;
  /** Settles later, when the radio is free. It never rejects. */
  finished: Promise<void>;
}

/** A link that the controller has not dropped by then is left to its supervision time-out. */
const disconnectMs = 2000;

function decodeReply(message: Buffer): SessionData {
  try {
    return decodeSessionData(message);
  } catch (error) {
    // A lost chunk leaves a byte string shorter than its length says.
    throw isProblem(error) ? unreadable('it is damaged or incomplete') : error;
  }
}

/** §9.1.1.4. A wallet shows an error if the link drops in a session that has not been ended. */
async function terminate(transport: Transport, hasPeerEnded: boolean, { lingerMs }: Timing): Promise<void> {
  const farewell = hasPeerEnded
    ? transport.sendEnd()
    : transport.send(encodeSessionData({ status: sessionStatus.termination }));
  await atMost(
    lingerMs,
    farewell.then(() => transport.closed),
  );
  transport.inbox.end();
  transport.close();
  await atMost(disconnectMs, transport.closed);
}

export function retrieve(session: ReaderSession, options: ReaderOptions): Retrieval {
  const { radio, offer, signal, onStep, timing = defaultTiming } = options;
  const profile = gattProfile(session.engagement, offer.mode, offer.service);
  const connect = offer.mode === 'peripheral-server' ? connectAsClient : connectAsServer;
  let transport: Transport | undefined;
  let hasPeerEnded = false;

  async function exchange(): Promise<Buffer> {
    onStep?.('connecting');
    transport = await within(timing.connectMs, phoneNotFound, signal, (limit) =>
      connect(radio, profile, timing, limit),
    );
    const { inbox } = transport;
    const sending = transport.send(session.establishment).catch(() => Promise.reject(interrupted()));
    await within(timing.messageMs, interrupted, signal, (limit) => unlessAborted(sending, limit));

    onStep?.('approving');
    await within(timing.consentMs, notApproved, signal, (limit) => inbox.begun(limit));
    onStep?.('receiving');
    const message = await inbox.message(signal);
    if (!message) throw nothingShared();
    const reply = decodeReply(message);
    hasPeerEnded = reply.status !== undefined;
    return session.open(reply);
  }

  const response = exchange();
  const finished = response.catch(() => undefined).then(() => transport && terminate(transport, hasPeerEnded, timing));
  return { response, finished };
}
