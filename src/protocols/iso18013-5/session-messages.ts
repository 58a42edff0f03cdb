// ISO/IEC 18013-5 §9.1.1.4: SessionEstablishment and SessionData, which carry the encrypted request and response.
import { decodeCbor, encodeCbor, expectBytes, expectMap } from '../../base/cbor.ts';
import { malformed } from '../../base/problem.ts';
import { embed, embeddedIn } from './embedded.ts';

export const sessionStatus = { encryptionError: 10, decodingError: 11, termination: 20 } as const;

export interface SessionEstablishment {
  /** The CBOR of EReaderKey. */
  readerKeyCbor: Uint8Array;
  data: Uint8Array;
}

/** Has either member, or both. The status is not encrypted. */
export interface SessionData {
  data?: Uint8Array;
  status?: number;
}

export const encodeSessionEstablishment = ({ readerKeyCbor, data }: SessionEstablishment) =>
  encodeCbor({ eReaderKey: embed(readerKeyCbor), data });

export function decodeSessionEstablishment(bytes: Uint8Array): SessionEstablishment {
  const message = expectMap(decodeCbor(bytes), 'The session establishment');
  return {
    readerKeyCbor: embeddedIn(message.get('eReaderKey'), "The reader's key"),
    data: expectBytes(message.get('data'), 'The request'),
  };
}

export const encodeSessionData = (message: SessionData) => encodeCbor(message);

export function decodeSessionData(bytes: Uint8Array): SessionData {
  const message = expectMap(decodeCbor(bytes), 'The session data');
  // Some encoders write an absent member as null.
  const [data, status] = [message.get('data') ?? undefined, message.get('status') ?? undefined];
  if (data === undefined && status === undefined) throw malformed('The session data has neither data nor a status.');
  if (status !== undefined && typeof status !== 'number') throw malformed("The session's status is not a number.");
  return { data: data === undefined ? undefined : expectBytes(data, 'The response'), status };
}
