// Trust that is given for one run, by `--key` and `--document`.
import { anyIssuer, trustedIssuer, type TrustedIssuer } from '../credentials/trust-material.ts';
import { requireTextFile } from '../encoding/bytes.ts';
import { withoutFragment } from '../encoding/did.ts';
import { asList, asText, isObject, parseJsonObject, type JsonObject } from '../encoding/json.ts';
import { excerpt, malformed } from '../encoding/problem.ts';
import { signedListIn } from './list-file.ts';
import { keysOfDocument } from './key-document.ts';
import { mergeKeyMaterial, readKeyFile, type KeyMaterial } from './key-file.ts';

export type RunDocument = { id: string } & (
  | { kind: 'status-list'; content: string }
  | { kind: 'context'; document: JsonObject }
  | { kind: 'keys'; owner: string; keys: TrustedIssuer['keys']; asserts: string[] }
);

const keyDocumentMembers = [
  'id',
  'controller',
  'verificationMethod',
  'assertionMethod',
  'publicKeyPem',
  'publicKeyJwk',
];

export function readDocument(id: string, bytes: Uint8Array): RunDocument {
  const signedList = signedListIn(bytes);
  if (signedList) return { id, kind: 'status-list', content: signedList };
  const content = requireTextFile(bytes, 'The document').trim();
  if (content.startsWith('ey')) return { id, kind: 'status-list', content };
  const document = parseJsonObject(content, 'The document');
  if (document.credentialSubject) return { id, kind: 'status-list', content };
  if (document.keys ?? document.kty) {
    const owner = id.replace(/\/\.well-known\/jwks\.json$/, '');
    return { id, kind: 'keys', owner, keys: readKeyFile(bytes).keys, asserts: [] };
  }
  if (isObject(document.jwks)) {
    const { keys } = readKeyFile(Buffer.from(JSON.stringify(document.jwks)));
    return { id, kind: 'keys', owner: asText(document.issuer) ?? id, keys, asserts: [] };
  }
  if (keyDocumentMembers.some((name) => name in document)) {
    const isKey = document.verificationMethod === undefined && document.assertionMethod === undefined;
    const owner = (isKey ? asText(document.controller) : undefined) ?? withoutFragment(id);
    const asserts = asList(document.assertionMethod).flatMap((method) => asText(method) ?? []);
    return { id, kind: 'keys', owner, keys: keysOfDocument(id, document), asserts };
  }
  if (document['@context']) return { id, kind: 'context', document };
  throw malformed(`The document for ${excerpt(id)} is no DID document, key, context, status list or CRL.`);
}

/** Each DID or key document makes its owner trusted. Key files, contexts and lists serve every issuer. */
export function runIssuers(keyFiles: KeyMaterial[], documents: RunDocument[]): TrustedIssuer[] {
  const keyDocuments = documents.filter((document) => document.kind === 'keys');
  /** Where the controller's own document is given too, it has the last word on its keys. */
  const isAcknowledged = ({ id, owner }: (typeof keyDocuments)[number]) =>
    keyDocuments.every((other) => other.id !== owner || other.id === id || other.asserts.includes(id));
  const named = [...Map.groupBy(keyDocuments.filter(isAcknowledged), ({ owner }) => owner)].map(([id, own]) =>
    trustedIssuer({ id, keys: own.flatMap(({ keys }) => keys) }),
  );
  const shared = trustedIssuer({
    id: anyIssuer,
    name: 'Keys and documents from the command line',
    ...mergeKeyMaterial(keyFiles),
    contexts: documents.flatMap((item) => (item.kind === 'context' ? [{ url: item.id, document: item.document }] : [])),
    statusLists: documents.flatMap((item) =>
      item.kind === 'status-list' ? [{ url: item.id, content: item.content }] : [],
    ),
  });
  return keyFiles.length + documents.length > 0 ? [...named, shared] : [];
}
