// Sorts the files that an operator gives for an issuer: keys, certificates, documents and a sample.
import { describeSample } from '../credentials/sample.ts';
import { decodeTextFile } from '../base/bytes.ts';
import { isPicture } from '../media/image/type.ts';
import { asText, parseJsonObject } from '../base/json.ts';
import { checkSize, limits } from '../base/limits.ts';
import { excerpt, isProblem, Problem } from '../base/problem.ts';
import { isListedByController } from './controllers.ts';
import type { Fetcher } from './fetch.ts';
import type { Sample } from './gather.ts';
import { mergeKeyMaterial, readKeyFile, type KeyMaterial } from './key-file.ts';
import { isCrlFile } from './list-file.ts';
import { readDocument, type RunDocument } from './run-material.ts';
import { isKeySource, urlOf } from './fetch-material.ts';
import { startThread } from '../credentials/threads/thread.ts';

export interface IssuerFile {
  name: string;
  bytes: Uint8Array;
  /** The DID or URL that the file stands for, on a laptop that cannot fetch it. */
  address?: string;
  /** A visitor brought it, so it is never read as a key or a document, whatever members it has. */
  isVisitors?: boolean;
}

type Sorted =
  | { material: KeyMaterial }
  | { document: RunDocument; bytes: Uint8Array }
  | { sample: Sample | undefined; bytes: Uint8Array };

async function codeIn(picture: Uint8Array): Promise<Uint8Array> {
  const thread = startThread();
  return thread.run('findCode', { file: picture }, limits.pictureMs).finally(thread.stop);
}

async function readSample(bytes: Uint8Array): Promise<Sorted> {
  try {
    const presented = isPicture(bytes)
      ? ({ kind: 'code', bytes: await codeIn(bytes) } as const)
      : ({ kind: 'file', bytes } as const);
    const [sample, ...others] = await describeSample(presented);
    if (others.every(({ issuer }) => issuer === sample?.issuer)) return { sample, bytes };
    throw new Problem('bad-input', 'It holds credentials of several issuers. Give one at a time.');
  } catch (error) {
    // An encrypted code names nothing, but can still be tried against the keys.
    if (isProblem(error) && error.code === 'encrypted') return { sample: undefined, bytes };
    throw error;
  }
}

async function sortFile({ name, bytes, address, isVisitors }: IssuerFile): Promise<Sorted> {
  checkSize('The file', bytes.length, limits.fileBytes);
  if (isVisitors) return readSample(bytes);
  if (address !== undefined) return { document: readDocument(address, bytes), bytes };
  // A CRL does not say where it is published, and counts for its authority wherever it is kept.
  if (isCrlFile(bytes))
    return { document: readDocument(`file:${excerpt(name.replace(/.*[\\/]/s, ''))}`, bytes), bytes };
  const text = decodeTextFile(bytes)?.trim() ?? '';
  const json = text.startsWith('{') ? parseJsonObject(text, 'The file') : {};
  const members = Object.keys(json);
  const id = asText(json.id);
  if (id && members.some((name) => /^(verificationMethod|assertionMethod|publicKey)/.test(name))) {
    return { document: readDocument(id, bytes), bytes };
  }
  const isDer = bytes[0] === 0x30 && !text;
  const isKey =
    isDer || json.kty !== undefined || json.keys !== undefined || (!members.length && text.includes('-----BEGIN'));
  return isKey ? { material: readKeyFile(bytes) } : readSample(bytes);
}

export async function readIssuerFiles(files: IssuerFile[]) {
  const sorted: Sorted[] = [];
  for (const file of files) {
    sorted.push(
      await sortFile(file).catch((error: unknown) => {
        throw isProblem(error) ? new Problem(error.code, `${excerpt(file.name, 200)}: ${error.message}`) : error;
      }),
    );
  }
  const [sample, second] = sorted.filter((file) => 'sample' in file);
  if (second) throw new Problem('bad-input', 'Give one sample credential at a time. The next can be added afterwards.');
  const documents = sorted.filter((file) => 'document' in file);
  const keyDocuments = documents.flatMap(({ document }) => (document.kind === 'keys' ? [document] : []));
  const [owner, otherOwner] = new Set(keyDocuments.map((document) => document.owner));
  if (otherOwner) throw new Problem('bad-input', 'The documents belong to several issuers. Add one issuer at a time.');
  const disowned = keyDocuments.find((document) => isListedByController(document, keyDocuments) === false);
  if (disowned) {
    throw new Problem(
      'bad-input',
      `${excerpt(disowned.owner, 200)} does not list the key ${excerpt(disowned.id, 200)}.`,
    );
  }
  // A DID document goes by its DID, so that a later refresh can replace its keys.
  const did = keyDocuments.find(({ id }) => id.startsWith('did:') && isKeySource(id))?.id;
  const documentKeys = did ? [] : keyDocuments.flatMap(({ keys }) => keys);
  const urlsOf = (kind: RunDocument['kind']) =>
    documents.flatMap(({ document }) => (document.kind === kind ? document.id : []));

  const fetcherOver =
    (online: Fetcher): Fetcher =>
    async (url, accept, reach) => {
      const given = documents.find(({ document }) => urlOf(document.id) === url);
      return given ? Buffer.from(given.bytes) : online(url, accept, reach);
    };
  return {
    sample,
    owner,
    /** Keys that are the owner's only on their own documents' word. */
    unconfirmedKeys: keyDocuments.flatMap((it) => (isListedByController(it, keyDocuments) ? [] : it.keys)),
    did,
    material: mergeKeyMaterial([
      { keys: documentKeys, anchors: [], decryptionKeys: [] },
      ...sorted.flatMap((file) => ('material' in file ? file.material : [])),
    ]),
    contextUrls: urlsOf('context'),
    statusUrls: urlsOf('status-list'),
    /** Answers from the documents where it can. */
    fetcherOver,
  };
}
