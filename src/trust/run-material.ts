// Trust that is given for one run, by `--key` and `--document`.
import { anyIssuer, trustedIssuer } from '../credentials/trust-material.ts';
import { requireTextFile } from '../base/bytes.ts';
import { withoutFragment } from '../crypto/did.ts';
import { asList, asText, isObject, parseJsonObject, type JsonObject } from '../base/json.ts';
import { excerpt, malformed } from '../base/problem.ts';
import { signedListIn } from './list-file.ts';
import { isListedByController, type KeysDocument, type RunIssuer } from './controllers.ts';
import { keysOfDocument } from './key-document.ts';
import { mergeKeyMaterial, readKeyFile, type KeyMaterial } from './key-file.ts';

export type RunDocument = { id: string } & (
  | { kind: 'status-list'; content: string }
  | { kind: 'context'; document: JsonObject }
  | ({ kind: 'keys' } & KeysDocument)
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
  if (!content) throw malformed(`The document for ${excerpt(id)} is empty.`);
  if (content.startsWith('ey')) return { id, kind: 'status-list', content };
  const document = parseJsonObject(content, 'The document');
  if (document.credentialSubject) return { id, kind: 'status-list', content };
  if (document.keys ?? document.kty) {
    const owner = id.replace(/\/\.well-known\/jwks\.json$/, '');
    return { id, kind: 'keys', owner, keys: readKeyFile(bytes).keys, asserts: [] };
  }
  if (isObject(document.jwks)) {
    const { keys } = readKeyFile(Buffer.from(JSON.stringify(document.jwks)));
    const owner = asText(document.issuer) ?? id;
    const selfDeclared = owner !== id && URL.parse(owner)?.host !== URL.parse(id)?.host;
    return { id, kind: 'keys', owner, keys, asserts: [], selfDeclared };
  }
  if (keyDocumentMembers.some((name) => name in document)) {
    const isKey = document.verificationMethod === undefined && document.assertionMethod === undefined;
    const owner = (isKey ? asText(document.controller) : undefined) ?? withoutFragment(id);
    const asserts = asList(document.assertionMethod).flatMap((method) => asText(method) ?? []);
    return { id, kind: 'keys', owner, keys: keysOfDocument(id, document), asserts, selfDeclared: owner !== id };
  }
  if (document['@context']) return { id, kind: 'context', document };
  throw malformed(`The document for ${excerpt(id)} is no DID document, key, context, status list or CRL.`);
}

/** Each DID or key document makes its owner trusted. Key files, contexts and lists serve every issuer. */
export function runIssuers(keyFiles: KeyMaterial[], documents: RunDocument[]): RunIssuer[] {
  const keyDocuments = documents.filter((document) => document.kind === 'keys');
  const acknowledged = keyDocuments.filter((document) => isListedByController(document, keyDocuments) !== false);
  const named = [...Map.groupBy(acknowledged, ({ owner }) => owner)].map(([id, own]) => ({
    ...trustedIssuer({ id, keys: own.flatMap(({ keys }) => keys) }),
    ...(own.some((document) => !isListedByController(document, keyDocuments)) && { unconfirmed: true }),
  }));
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
