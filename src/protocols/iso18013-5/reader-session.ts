// The reader's messages for one engagement, with no transport in them.
import type { KeyObject } from 'node:crypto';
import { encodeCbor } from '../../base/cbor.ts';
import type { JsonObject } from '../../base/json.ts';
import type { Binding } from '../../credentials/findings.ts';
import { agreementKeyToCose, generateAgreementKey } from '../../crypto/key-agreement.ts';
import { encodeDeviceRequest, type ItemsRequest, type ReaderIdentity } from './device-request.ts';
import { keepRequested } from './device-response.ts';
import type { Engagement } from './engagement.ts';
import { nothingShared, walletError } from './errors.ts';
import { sessionCipher, sessionKeys, sessionTranscript } from './session-encryption.ts';
import { encodeSessionEstablishment, sessionStatus, type SessionData } from './session-messages.ts';

export interface ReaderSession {
  engagement: Engagement;
  /** The SessionEstablishment message, with the encrypted request. */
  establishment: Buffer;
  /** What the device's signature or MAC must cover. It tolerates no missing proof. */
  binding: Binding;
  /** The DeviceResponse, unverified, with only what was asked for. Throws if the phone shared nothing. */
  open(reply: SessionData): Buffer;
}

export interface SessionOptions {
  identity?: ReaderIdentity;
  /** By default a new one, on the curve of the phone's. */
  readerKey?: KeyObject;
}

function withoutData(status: number | undefined): Error {
  if (status === sessionStatus.termination) return nothingShared();
  if (status === sessionStatus.encryptionError) return walletError('that it could not decrypt the request');
  return walletError(`error ${String(status)}`);
}

export function startReaderSession(
  engagement: Engagement,
  requests: ItemsRequest[],
  { identity, readerKey = generateAgreementKey(engagement.deviceKey.curve) }: SessionOptions = {},
): ReaderSession {
  const readerKeyCbor = encodeCbor(agreementKeyToCose(readerKey));
  const transcript = sessionTranscript(engagement.bytes, readerKeyCbor);
  const cipher = sessionCipher('reader', sessionKeys(readerKey, engagement.deviceKey, transcript));
  const request = cipher.encrypt(encodeDeviceRequest(requests, transcript, identity));
  return {
    engagement,
    establishment: encodeSessionEstablishment({ readerKeyCbor, data: request }),
    binding: { mdocTranscripts: [transcript], mdocReaderKey: readerKey.export({ format: 'jwk' }) as JsonObject },
    open({ data, status }) {
      // The data comes first: the EU's wallets send the response and the termination in one message.
      if (!data || (data.length === 0 && status !== undefined)) throw withoutData(status);
      return keepRequested(cipher.decrypt(data), requests);
    },
  };
}
