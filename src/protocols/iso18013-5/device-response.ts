// ISO/IEC 18013-5 §8.3.2.1.2.2: the DeviceResponse, cut down to what was asked for. Nothing here verifies it.
import { decodeCbor, encodeCbor, expectArray, expectMap, type CborMap } from '../../base/cbor.ts';
import { checkCount } from '../../base/limits.ts';
import { Problem } from '../../base/problem.ts';
import type { ItemsRequest } from './device-request.ts';
import { embeddedIn } from './embedded.ts';
import { nothingShared, walletError } from './errors.ts';

const statusOk = 0;
const ageStatement = /^age_over_\d\d$/;

/** Checked if they come unasked, since they can only count against a document. They are neither shown nor logged. */
const groundsForRefusal = new Set(['expiry_date', 'issuing_country']);

export const emptyDeviceResponse = () => encodeCbor({ version: '1.0', status: statusOk });

const identifierOf = (item: unknown) =>
  String(expectMap(decodeCbor(embeddedIn(item, 'An element')), 'An element').get('elementIdentifier'));

function keptItems(items: unknown[], asked = new Map<string, boolean>()): unknown[] {
  const sent = items.map(identifierOf);
  // §7.2.5: a wallet that lacks an age statement answers with the nearest that it has.
  const needsStandIn = [...asked.keys()].some((name) => ageStatement.test(name) && !sent.includes(name));
  const kept = sent.map(
    (name) => asked.has(name) || groundsForRefusal.has(name) || (needsStandIn && ageStatement.test(name)),
  );
  return items.filter((_, at) => kept[at]);
}

/** The issuer signs a digest of each element, so the signature holds for any selection of them. */
function narrowed(document: CborMap, { docType, nameSpaces: asked }: ItemsRequest) {
  const issuerSigned = expectMap(document.get('issuerSigned'), "The issuer's part");
  const nameSpaces: CborMap = new Map();
  for (const [name, items] of expectMap(issuerSigned.get('nameSpaces') ?? new Map(), 'The list of namespaces')) {
    const kept = keptItems(expectArray(items, 'A namespace'), asked.get(String(name)));
    if (kept.length > 0) nameSpaces.set(name, kept);
  }
  const deviceSigned = document.get('deviceSigned') ?? undefined;
  return {
    docType,
    issuerSigned: { nameSpaces, issuerAuth: issuerSigned.get('issuerAuth') },
    ...(deviceSigned !== undefined && { deviceSigned }),
  };
}

/** A DeviceResponse with only the documents and elements of `requests`. Throws if no document is left. */
export function keepRequested(deviceResponse: Uint8Array, requests: ItemsRequest[]): Buffer {
  const response = expectMap(decodeCbor(deviceResponse), 'The response');
  const status = response.get('status') ?? statusOk;
  if (status !== statusOk) throw walletError(typeof status === 'number' ? `error ${status}` : 'an error');
  const sent = expectArray(response.get('documents') ?? [], 'The list of documents');
  if (sent.length === 0) throw nothingShared();
  checkCount('credentials', sent);
  const received = sent.map((document) => expectMap(document, 'A document'));
  // In the order of the requests. Of equally good documents the door judges the first.
  const documents = requests.flatMap((request) =>
    received
      .filter((document) => document.get('docType') === request.docType)
      .map((document) => narrowed(document, request)),
  );
  if (documents.length === 0) {
    throw new Problem('not-what-was-asked', 'The wallet sent a kind of document that this door did not ask for.');
  }
  return encodeCbor({ version: '1.0', documents, status });
}
