// ISO/IEC 18013-5 §8.3.2.1.2.1: the DeviceRequest. §9.1.4: reader authentication.
import { decodeCbor, encodeCbor, expectArray, expectMap } from '../../base/cbor.ts';
import { malformed } from '../../base/problem.ts';
import { cborMap, signCose } from '../../crypto/cose-sign.ts';
import { coseHeader } from '../../crypto/cose.ts';
import type { Signer } from '../../crypto/jws.ts';
import { embed, embeddedIn, encodeEmbedded } from './embedded.ts';

export interface ItemsRequest {
  docType: string;
  /** By namespace and then by element: its `IntentToRetain`. */
  nameSpaces: Map<string, Map<string, boolean>>;
}

export interface ReaderIdentity {
  signer: Signer;
  /** DER, the reader's own first, without the root. */
  certificates: Uint8Array[];
}

const arrayOfThree = Buffer.of(0x83);

/** Spliced and not re-encoded, so that the transcript is covered byte for byte. */
export const readerAuthenticationBytes = (transcript: Uint8Array, itemsRequest: Uint8Array) =>
  encodeEmbedded(
    Buffer.concat([arrayOfThree, encodeCbor('ReaderAuthentication'), transcript, encodeEmbedded(itemsRequest)]),
  );

function readerAuth({ signer, certificates }: ReaderIdentity, transcript: Uint8Array, itemsRequest: Uint8Array) {
  // RFC 9360 §2: one certificate stands alone, and not in a list.
  const unprotected = cborMap([coseHeader.x5chain, certificates.length === 1 ? certificates[0] : certificates]);
  const signed = signCose(readerAuthenticationBytes(transcript, itemsRequest), signer, { unprotected });
  const [header, , , signature] = signed;
  return [header, unprotected, null, signature];
}

export function encodeDeviceRequest(requests: ItemsRequest[], transcript: Uint8Array, reader?: ReaderIdentity): Buffer {
  const docRequests = requests.map(({ docType, nameSpaces }) => {
    const items = encodeCbor({ docType, nameSpaces });
    return { itemsRequest: embed(items), ...(reader && { readerAuth: readerAuth(reader, transcript, items) }) };
  });
  return encodeCbor({ version: '1.0', docRequests });
}

function textKeyed<Value>(value: unknown, what: string, read: (member: unknown) => Value): Map<string, Value> {
  return new Map([...expectMap(value, what)].map(([name, member]) => [String(name), read(member)]));
}

/** The phone's side. Reader authentication is not checked. */
export function decodeDeviceRequest(bytes: Uint8Array): ItemsRequest[] {
  const request = expectMap(decodeCbor(bytes), 'The request');
  return expectArray(request.get('docRequests'), 'The list of requests').map((docRequest) => {
    const cbor = embeddedIn(expectMap(docRequest, 'A request').get('itemsRequest'), 'A request');
    const items = expectMap(decodeCbor(cbor), 'A request');
    const docType = items.get('docType');
    if (typeof docType !== 'string') throw malformed('A request names no type of document.');
    const elementsOf = (elements: unknown) => textKeyed(elements, 'A namespace', (retained) => retained === true);
    return { docType, nameSpaces: textKeyed(items.get('nameSpaces'), 'The list of namespaces', elementsOf) };
  });
}
