// A door's requirements as a DCQL query (OpenID4VP 1.0 §6).
import type { JsonObject } from '../../../base/json.ts';
import type { RequestedClaim, RequestedDocument } from '../../../credentials/catalogue/request.ts';
import { anyW3cCredential } from '../candidate.ts';
import type { PresentationRequirements } from '../requirements.ts';

export interface DcqlQuery extends JsonObject {
  credentials: (JsonObject & { id: string })[];
}

/** The paths of claims that are disclosed together. */
type ClaimSet = string[][];

const mostClaimSets = 100;

const distinct = <T>(items: T[]) => [...new Map(items.map((item) => [JSON.stringify(item), item])).values()];

/** DCQL has no optional claim, only whole alternatives, and those multiply. The last optional claims give way. */
function trimmed(claims: RequestedClaim[]): RequestedClaim[] {
  const count = claims.reduce((product, claim) => product * (claim.alternatives.length + (claim.required ? 0 : 1)), 1);
  const last = claims.findLastIndex(({ required }) => !required);
  return count <= mostClaimSets || last < 0 ? claims : trimmed(claims.toSpliced(last, 1));
}

/** Every choice of one alternative for each claim, the best first (§6.4.1). An optional claim may also be left out. */
const claimSetsOf = (claims: RequestedClaim[]) =>
  trimmed(claims).reduce<ClaimSet[]>(
    (sets, { alternatives, required }) =>
      sets.flatMap((set) => [...alternatives.map((paths) => distinct([...set, ...paths])), ...(required ? [] : [set])]),
    [[]],
  );

function claimMembers(all: ClaimSet[]): JsonObject {
  const sets = distinct(all);
  const paths = distinct(sets.flat());
  if (sets.length === 1) return { claims: paths.map((path) => ({ path })) };
  const keys = paths.map((path) => JSON.stringify(path));
  const idOf = (path: string[]) => keys.indexOf(JSON.stringify(path)).toString(36);
  return { claims: paths.map((path) => ({ id: idOf(path), path })), claim_sets: sets.map((set) => set.map(idOf)) };
}

/** Multipaz fails on a query with no claims, and draft 23 reads it as asking for all. `path` is always disclosed anyway. */
const orElse = (sets: ClaimSet[], path: string[]) => sets.map((set) => (set.length ? set : [path]));

/** §B.1. These travel whole, so what is optional need not be asked for. */
function w3cQuery({ format, types, claims }: RequestedDocument): JsonObject {
  // The standard compares expanded types, and Credo compares those of a JWT as they are written.
  const names = types.length ? types : [anyW3cCredential, 'VerifiableCredential'];
  return {
    format: format === 'jwt_vc' ? 'jwt_vc_json' : format,
    meta: { type_values: names.map((name) => [name]) },
    ...claimMembers(orElse(claimSetsOf(claims.filter(({ required }) => required)), ['type'])),
  };
}

/** §B.3.5. */
const sdJwtQuery = ({ types, claims }: RequestedDocument): JsonObject => ({
  format: 'dc+sd-jwt',
  meta: types.length ? { vct_values: types } : {},
  ...claimMembers(orElse(claimSetsOf(claims), ['vct'])),
});

/** §B.2.3. `bare` allows a last query with no claims, for an unknown document that has none of the optional ones. */
function mdocQueries({ types: [docType = ''], known, claims }: RequestedDocument, bare: boolean): JsonObject[] {
  const query = { format: 'mso_mdoc', meta: { doctype_value: docType } };
  const sets = claimSetsOf(claims);
  const filled = sets.filter((set) => set.length);
  const needsBare = !known && filled.length < sets.length;
  if (needsBare && !bare) {
    // The elements that documents modelled on ISO/IEC 18013-5 have, and that say least about the holder.
    filled.push(...['issuing_country', 'issuing_authority', 'expiry_date'].map((element) => [[docType, element]]));
  }
  return [...(filled.length ? [{ ...query, ...claimMembers(filled) }] : []), ...(needsBare && bare ? [query] : [])];
}

/** Wallets take the first option that they can meet, so the formats that disclose selectively come first. */
const idPrefixes = { 'sd-jwt': 'sd-jwt', mso_mdoc: 'mdoc', ldp_vc: 'ldp', jwt_vc: 'jwt' };

/** One credential of any of the documents (§6.2), with the claims that the door needs. */
export function deriveDcql({ documents }: PresentationRequirements, { bare }: { bare: boolean }): DcqlQuery {
  const credentials = Object.entries(idPrefixes).flatMap(([format, prefix]) =>
    documents
      .filter((document) => document.format === format)
      .flatMap((document): JsonObject[] => {
        if (format === 'mso_mdoc') return mdocQueries(document, bare);
        return [format === 'sd-jwt' ? sdJwtQuery(document) : w3cQuery(document)];
      })
      .map((query, index) => ({ id: index ? `${prefix}-${index}` : prefix, ...query })),
  );
  if (credentials.length === 1) return { credentials };
  return { credentials, credential_sets: [{ options: credentials.map(({ id }) => [id]) }] };
}
