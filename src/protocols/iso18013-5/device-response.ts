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

function isKept(element: unknown, asked: Map<string, boolean> | undefined): boolean {
  if (typeof element !== 'string') return false;
  if (asked?.has(element) || groundsForRefusal.has(element)) return true;
  // §7.2.5: a wallet answers with the nearest age statement that it has.
  return ageStatement.test(element) && [...(asked?.keys() ?? [])].some((name) => ageStatement.test(name));
}

const identifierOf = (item: unknown) =>
  expectMap(decodeCbor(embeddedIn(item, 'An element')), 'An element').get('elementIdentifier');

/** The issuer signs a digest of each element, so the signature holds for any selection of them. */
function narrowed(document: CborMap, { docType, nameSpaces: asked }: ItemsRequest) {
  const issuerSigned = expectMap(document.get('issuerSigned'), "The issuer's part");
  const nameSpaces: CborMap = new Map();
  for (const [name, items] of expectMap(issuerSigned.get('nameSpaces') ?? new Map(), 'The list of namespaces')) {
    const kept = expectArray(items, 'A namespace').filter((item) =>
      isKept(identifierOf(item), asked.get(String(name))),
    );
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
  const documents = sent.flatMap((each) => {
    const document = expectMap(each, 'A document');
    const request = requests.find(({ docType }) => docType === document.get('docType'));
    return request ? [narrowed(document, request)] : [];
  });
  if (documents.length === 0) {
    throw new Problem('not-what-was-asked', 'The wallet sent a kind of document that this door did not ask for.');
  }
  return encodeCbor({ version: '1.0', documents, status });
}
