import { asList, isObject, isText, type Json, type JsonObject } from '../../base/json.ts';

/** Where a credential's status is kept. One that cannot be followed leaves the status unknown, never good. */
export type StatusEntry =
  | { kind: 'bitstring'; url: string; index: number; bits: number; purpose: 'revocation' | 'suspension' }
  | ({ kind: 'token'; index: number } & ListReference)
  | ({ kind: 'identifier'; id: string } & ListReference)
  | { kind: 'unsupported' };

interface ListReference {
  url: string;
  /** The certificate, in base64url, that the credential names as the anchor of the list's signer. */
  anchor?: string;
}

const unsupported = { kind: 'unsupported' } as const;

function wholeNumber(value: Json | undefined): number | undefined {
  const isNumeric = typeof value === 'number' || isText(value);
  return isNumeric && /^\d{1,15}$/.test(String(value)) ? Number(value) : undefined;
}

/** JSON-LD lets a holder put any value in a list of one without breaking the signature. */
const single = (value: Json | undefined) => (Array.isArray(value) && value.length === 1 ? value[0] : value);

/** Bitstring Status List and StatusList2021. */
export const credentialStatusEntries = (credentialStatus: Json | undefined) =>
  asList(credentialStatus).flatMap((entry): StatusEntry[] => {
    if (!isObject(entry)) return [unsupported];
    const purpose = single(entry.statusPurpose);
    // Bitstring Status List has these two purposes too. Neither bears on whether the credential is valid.
    if (purpose === 'refresh' || purpose === 'message') return [];
    const list = single(entry.statusListCredential);
    const url = isObject(list) ? list.id : list;
    const index = wholeNumber(single(entry.statusListIndex));
    const bits = wholeNumber(single(entry.statusSize) ?? 1);
    if (!isText(url) || index === undefined || !bits || bits > 8) return [unsupported];
    return purpose === 'revocation' || purpose === 'suspension'
      ? [{ kind: 'bitstring', url, index, bits, purpose }]
      : [unsupported];
  });

function referenceIn({ uri, certificate }: JsonObject): ListReference | undefined {
  return isText(uri) ? { url: uri, ...(isText(certificate) && { anchor: certificate }) } : undefined;
}

function statusListEntry(member: JsonObject): StatusEntry {
  const [reference, index] = [referenceIn(member), wholeNumber(member.idx)];
  return reference && index !== undefined ? { kind: 'token', index, ...reference } : unsupported;
}

function identifierListEntry(member: JsonObject): StatusEntry {
  const reference = referenceIn(member);
  return reference && isText(member.id) ? { kind: 'identifier', id: member.id, ...reference } : unsupported;
}

/**
 * The `status` of Token Status List and of ISO/IEC 18013-5 §12.3.6, with byte strings in base64url.
 * Some issuers use that name for a claim of their own, in words.
 */
export function tokenStatusEntries(status: Json | undefined): StatusEntry[] {
  if (!isObject(status)) return [];
  const entries = [
    ...(isObject(status.status_list) ? [statusListEntry(status.status_list)] : []),
    ...(isObject(status.identifier_list) ? [identifierListEntry(status.identifier_list)] : []),
  ];
  return entries.length > 0 ? entries : [unsupported];
}
