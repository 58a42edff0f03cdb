// Which documents to ask for: those that the policy takes, that a trusted issuer covers, and that can meet the rules.
import {
  passDocuments,
  passTypeIdOf,
  requestFormats,
  standardDocuments,
  type KnownDocument,
  type RequestFormat,
} from '../../credentials/catalogue/documents.ts';
import { isDocType } from '../../credentials/catalogue/paths.ts';
import type { RequestedDocument } from '../../credentials/catalogue/request.ts';
import type { TrustedIssuer } from '../../credentials/trust-material.ts';
import type { Policy } from '../schema.ts';
import { claimsOfKnown, claimsOfUnknown } from './claims.ts';
import { typeIrisOf } from './type-iris.ts';

/** Who may have issued a visitor's credential. */
export interface Issuers {
  trusted: TrustedIssuer[];
  /** The id of the station's own issuer, which signs passes and nothing else. */
  ownId?: string;
  passTypes: { id: string; name: string }[];
}

/** Says which documents a channel or a family of wallets can be asked for. */
export type DocumentFilter = (document: RequestedDocument) => boolean;

export interface RequestPlanner {
  /** What to ask a wallet for, the likeliest document first. By default under the policy in force. */
  documents(filter?: DocumentFilter, policy?: Policy): RequestedDocument[];
  /** Changes whenever `documents` may give another answer. */
  revision(): string;
}

/** A trust entry names a family of types by its start, as in `urn:eudi:pid:*`. */
const familyOf = (type: string) => /^(.+:)\*$/.exec(type)?.[1];

const isNamedBy = (name: string, type: string) => name === type || type.startsWith(familyOf(name) ?? '\0');

/** The types of `document` that `names` stand for. A pass type's id stands for the pass in every format. */
function typesAmong(names: string[], { format, types, typePrefix }: KnownDocument): string[] {
  const listed = types.filter((type) => names.some((name) => isNamedBy(name, type) || name === passTypeIdOf(type)));
  // The types of a W3C credential are the short and the expanded form of one name.
  if (listed.length && (format === 'ldp_vc' || format === 'jwt_vc')) return types;
  const national = names.filter((name) => typePrefix && name.startsWith(typePrefix) && !familyOf(name));
  return [...new Set([...listed, ...national])];
}

/** A station's issuer has a `did:key` for each of its two keys, and the root of its mdocs. */
const isStation = ({ id, aliases, anchors }: TrustedIssuer) =>
  anchors.length > 0 && aliases.length > 0 && [id, ...aliases].every((name) => name.startsWith('did:key:'));

/** The standard documents, the station's passes, and the passes of other stations that `names` mention. */
function catalogueFor({ passTypes }: Issuers, names: string[]): KnownDocument[] {
  const foreign = [...new Set(names.flatMap((name) => passTypeIdOf(name) ?? []))]
    .filter((id) => !passTypes.some((own) => own.id === id))
    .map((id) => ({ id, name: id }));
  return [...standardDocuments, ...[...passTypes, ...foreign].flatMap(passDocuments)];
}

function knownRequests(policy: Policy, document: KnownDocument, types: string[]): RequestedDocument[] {
  const { name, format } = document;
  const groups = format === 'mso_mdoc' ? types.map((type) => [type]) : [types];
  return groups.flatMap((group) => {
    const type = group.find((one) => policy.types.includes(one)) ?? group[0];
    const claims = type === undefined ? undefined : claimsOfKnown(policy, document, type);
    return claims ? [{ name, format, types: group, known: true, claims }] : [];
  });
}

/** Nothing tells the format of such a type, so it is asked for in each that can carry it. No `types` means any. */
function unknownRequests(policy: Policy, types: string[], issuers: TrustedIssuer[]): RequestedDocument[] {
  const ask = (name: string, format: RequestFormat, group: string[]) =>
    claimsOfUnknown(policy, format, group[0]).map((claims) => ({ name, format, types: group, known: false, claims }));
  const name = types.join(', ') || 'Any other credential';
  const w3cTypes = types.filter((type) => !isDocType(type));
  const expanded = [...new Set([...w3cTypes.flatMap((type) => typeIrisOf(type, issuers)), ...w3cTypes])];
  return requestFormats.flatMap((format) => {
    if (format === 'mso_mdoc') return types.filter(isDocType).flatMap((type) => ask(type, format, [type]));
    if (format === 'sd-jwt') return ask(name, format, types);
    return expanded.length || !types.length ? ask(name, format, expanded) : [];
  });
}

/** `names` are types. With `anyType`, the whole catalogue is asked for as well, and last a credential of any type. */
function requestsFor(policy: Policy, issuers: Issuers, names: string[], anyType: boolean): RequestedDocument[] {
  const catalogue = catalogueFor(issuers, names);
  const isKnown = (name: string) => catalogue.some((document) => typesAmong([name], document).length);
  const unknown = names.filter((name) => !isKnown(name) && !familyOf(name));
  // A type that another station's issuer may have signed is a pass, and so also an mdoc.
  const hasOtherStation = issuers.trusted.some((issuer) => issuer.id !== issuers.ownId && isStation(issuer));
  const foreignPasses = unknown
    .filter((id) => hasOtherStation && /^[A-Z][A-Za-z\d]*$/.test(id))
    .flatMap((id) => passDocuments({ id, name: id }).filter(({ format }) => format === 'mso_mdoc'));
  const typesOf = (document: KnownDocument) => [
    ...new Set([...(anyType ? document.types : []), ...typesAmong(names, document)]),
  ];
  return [
    ...[...catalogue, ...foreignPasses].flatMap((document) => knownRequests(policy, document, typesOf(document))),
    ...(unknown.length ? unknownRequests(policy, unknown, issuers.trusted) : []),
    ...(anyType ? unknownRequests(policy, [], []) : []),
  ];
}

export function requestedDocuments(
  policy: Policy,
  issuers: Issuers,
  filter: DocumentFilter = () => true,
): RequestedDocument[] {
  const admitted = issuers.trusted.filter(({ id }) => !policy.issuers.length || policy.issuers.includes(id));
  const limits = admitted.map(({ id, types }) =>
    id === issuers.ownId ? issuers.passTypes.map(({ id }) => id) : types,
  );
  const covered = [...new Set(limits.flat())];
  const coversAll = limits.some((types) => !types.length);
  const ask = (names: string[], anyType: boolean) => requestsFor(policy, issuers, names, anyType).filter(filter);

  // Where no trusted issuer covers any of them, the door asks all the same: "issuer not trusted" says more than no code.
  if (!policy.types.length) {
    const documents = ask(covered, coversAll);
    return documents.length ? documents : ask([], true);
  }
  // The policy compares types exactly, so a family there would be asked for and then rejected.
  const exact = policy.types.filter((type) => !familyOf(type));
  const taken = ask(exact, false);
  const isCovered = (type: string) => covered.some((name) => isNamedBy(name, type) || name === passTypeIdOf(type));
  // A policy and a trust entry may name one unknown type in two ways, short and expanded.
  const documents = taken.filter(({ known, types }) => coversAll || !known || types.some(isCovered));
  return documents.length ? documents : taken;
}
