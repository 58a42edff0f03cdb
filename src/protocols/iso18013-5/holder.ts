// The phone's side, for the companion wallet: show a code, take one request, and answer it.
import { randomBytes } from 'node:crypto';
import { decodeCbor } from '../../base/cbor.ts';
import { Problem } from '../../base/problem.ts';
import { agreementKeyFromCose, generateAgreementKey } from '../../crypto/key-agreement.ts';
import type { Central, Peripheral } from '../../radio/types.ts';
import { connectAsClient } from './ble/gatt-client.ts';
import { connectAsServer } from './ble/gatt-server.ts';
import { gattProfile } from './ble/gatt.ts';
import type { Transport } from './ble/transport.ts';
import { atMost, within } from './ble/waiting.ts';
import { decodeDeviceRequest, type ItemsRequest } from './device-request.ts';
import { emptyDeviceResponse } from './device-response.ts';
import { engagementCode, parseEngagementCode, type BleMode } from './engagement.ts';
import { timing } from './limits.ts';
import { sessionCipher, sessionKeys, sessionTranscript } from './session-encryption.ts';
import { decodeSessionEstablishment, encodeSessionData, sessionStatus } from './session-messages.ts';

/** A reader's request that waits for the holder. */
export interface ReaderRequest {
  requests: ItemsRequest[];
  /** What the device's proof must cover. */
  transcript: Buffer;
  /** Sends a DeviceResponse, or without one declines, and ends the session. */
  respond(deviceResponse?: Uint8Array): Promise<void>;
}

export interface Presentation {
  /** The text of the QR code. */
  code: string;
  /** Waits for the reader that has scanned the code. */
  awaitRequest(radio: Central & Peripheral, signal: AbortSignal): Promise<ReaderRequest>;
}

const readerLeft = () => new Problem('mdoc-interrupted', 'The reader is no longer connected.');

export function startPresentation(mode: BleMode): Presentation {
  const deviceKey = generateAgreementKey('P-256');
  const service = randomBytes(16).toString('hex');
  const code = engagementCode(deviceKey, { mode, service });
  const engagement = parseEngagementCode(code);

  async function readRequest(transport: Transport, signal: AbortSignal): Promise<ReaderRequest> {
    const message = await within(timing.messageMs, readerLeft, signal, (limit) => transport.inbox.message(limit));
    if (!message) throw readerLeft();
    const { readerKeyCbor, data } = decodeSessionEstablishment(message);
    const transcript = sessionTranscript(engagement.bytes, readerKeyCbor);
    const readerKey = agreementKeyFromCose(decodeCbor(readerKeyCbor));
    const cipher = sessionCipher('device', sessionKeys(deviceKey, readerKey, transcript));
    let isConnected = true;
    void transport.closed.then(() => (isConnected = false));
    return {
      requests: decodeDeviceRequest(cipher.decrypt(data)),
      transcript,
      async respond(deviceResponse = emptyDeviceResponse()) {
        if (!isConnected) throw readerLeft();
        const reply = encodeSessionData({ data: cipher.encrypt(deviceResponse), status: sessionStatus.termination });
        await transport.send(reply).catch(() => Promise.reject(readerLeft()));
        // The reader hangs up once it has everything.
        await atMost(timing.messageMs, transport.closed);
        transport.close();
      },
    };
  }

  return {
    code,
    async awaitRequest(radio, signal) {
      const connect = mode === 'peripheral-server' ? connectAsServer : connectAsClient;
      const transport = await connect(radio, gattProfile(engagement, mode, service), timing, signal);
      return readRequest(transport, signal).catch((error: unknown) => {
        transport.close();
        throw error;
      });
    },
  };
}
