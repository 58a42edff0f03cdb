import type { JsonObject } from '../../../base/json.ts';
import { anyW3cCredential } from '../candidate.ts';
import type { Dialect } from '../style.ts';
import { elementPathOf, isDocType, wantedDocTypes, type Wanted, type WantedClaim } from '../wanted.ts';

export interface DcqlQuery extends JsonObject {
  credentials: (JsonObject & { id: string })[];
}

const mostClaimSets = 400;

/** Every way to pick one name of each claim, the best first. An optional claim may also be left out. */
function combinations(claims: WantedClaim[]): string[][] {
  return claims.reduce<string[][]>(
    (sets, { names, required }) =>
      sets.flatMap((set) => [...names.map((name) => [...new Set([...set, name])]), ...(required ? [] : [set])]),
    [[]],
  );
}

/** DCQL has no optional claim, only whole alternatives, and those multiply. The last optional claims give way. */
function trimmed(claims: WantedClaim[]): WantedClaim[] {
  const count = claims.reduce((product, { names, required }) => product * (names.length + (required ? 0 : 1)), 1);
  const last = claims.findLastIndex(({ required }) => !required);
  return count <= mostClaimSets || last < 0 ? claims : trimmed(claims.toSpliced(last, 1));
}

function claimMembers(sets: string[][], pathOf: (name: string) => string[]): JsonObject {
  const names = [...new Set(sets.flat())];
  if (!names.length) return {};
  if (sets.length === 1) return { claims: names.map((name) => ({ path: pathOf(name) })) };
  const idOf = (name: string) => names.indexOf(name).toString(36);
  return {
    claims: names.map((name) => ({ id: idOf(name), path: pathOf(name) })),
    claim_sets: sets.map((set) => set.map(idOf)),
  };
}

function w3cQueries({ formats, types, typeIris, claims }: Wanted) {
  const names = types.length
    ? [...new Set([...typeIris, ...types])].filter((type) => !isDocType(type))
    : [anyW3cCredential];
  if (!names.length) return [];
  // These travel whole, so what is optional need not be asked for.
  const sets = combinations(claims.filter(({ required }) => required));
  const shared = {
    meta: { type_values: names.map((name) => [name]) },
    ...claimMembers(sets, (name) => ['credentialSubject', ...name.split('.')]),
  };
  return [
    ...(formats.includes('ldp_vc') ? [{ id: 'ldp', format: 'ldp_vc', ...shared }] : []),
    ...(formats.includes('jwt_vc') ? [{ id: 'jwt', format: 'jwt_vc_json', ...shared }] : []),
  ];
}

function sdJwtQueries({ formats, types, claims }: Wanted) {
  if (!formats.includes('sd-jwt')) return [];
  // A claim set cannot be empty, and in draft 23 no claims means all of them. `vct` is always disclosed anyway.
  const sets = combinations(trimmed(claims)).map((set) => (set.length ? set : ['vct']));
  const meta = types.length ? { vct_values: types } : {};
  return [{ id: 'sd-jwt', format: 'dc+sd-jwt', meta, ...claimMembers(sets, (name) => name.split('.')) }];
}

function mdocQueries(wanted: Wanted, dialect: Dialect) {
  return wantedDocTypes(wanted).flatMap((docType, index) => {
    const elements = wanted.claims.map(({ names, required }) => ({
      names: [...new Set(names.map((name) => elementPathOf(name, docType).join('\n')))],
      required,
    }));
    const sets = combinations(trimmed(elements));
    const filled = sets.filter((set) => set.length);
    const query = { id: `mdoc-${index}`, format: 'mso_mdoc', meta: { doctype_value: docType } };
    if (!filled.length) return [query];
    const withClaims = { ...query, ...claimMembers(filled, (element) => element.split('\n')) };
    // For a document with none of the optional elements. Draft 23 would read it as asking for everything.
    const bare = filled.length < sets.length && dialect === '1.0' ? [{ ...query, id: `${query.id}-bare` }] : [];
    return [withClaims, ...bare];
  });
}

/** One credential in any of the formats, with the claims that the door needs. */
export function deriveDcql(wanted: Wanted, dialect: Dialect): DcqlQuery {
  const credentials = [...sdJwtQueries(wanted), ...mdocQueries(wanted, dialect), ...w3cQueries(wanted)];
  if (credentials.length === 1) return { credentials };
  return { credentials, credential_sets: [{ options: credentials.map(({ id }) => [id]) }] };
}
