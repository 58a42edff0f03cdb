import type { DcqlCredential, DcqlCredentialQuery, DcqlQuery } from 'dcql';
import type { Json } from '../../../base/json.ts';
import { excerpt, messageOf, Problem } from '../../../base/problem.ts';
import {
  anyW3cCredential,
  rootOf,
  type Candidate,
  type ClaimPath,
  type Match,
  type QueryResult,
} from '../candidate.ts';

const parsed = new WeakMap<object, DcqlQuery>();

/** Loads the library and checks the query ahead of the first answer. */
export async function prepareDcql(query: Json): Promise<DcqlQuery> {
  const { DcqlQuery } = await import('dcql');
  const key = Object(query) as object;
  try {
    const result = parsed.get(key) ?? DcqlQuery.parse(query as DcqlQuery.Input);
    DcqlQuery.validate(result);
    parsed.set(key, result);
    return result;
  } catch (error) {
    throw new Problem('bad-input', `The DCQL query cannot be used: ${excerpt(messageOf(error), 200)}`);
  }
}

/** An SD-JWT appears under both of its names. Holder proofs are checked with the signatures, not here. */
function viewsOf(candidate: Candidate): DcqlCredential[] {
  const { format, types, document } = candidate;
  const [type = ''] = types;
  // A W3C credential in an SD-JWT has no `vct`, so each of its types may stand for one.
  const isW3c = document.vct === undefined;
  const vcts = isW3c && types.length > 0 ? types : [type];
  const w3cTypes = [...types, anyW3cCredential];
  const views = {
    ldp_vc: [{ credential_format: 'ldp_vc', type: types, claims: document }],
    jwt_vc: [{ credential_format: 'jwt_vc_json', type: w3cTypes, claims: rootOf(candidate) }],
    'sd-jwt': [
      ...['dc+sd-jwt', 'vc+sd-jwt'].flatMap((name) =>
        vcts.map((vct) => ({ credential_format: name, vct, claims: rootOf(candidate) })),
      ),
      ...(isW3c ? [{ credential_format: 'vc+sd-jwt', type: w3cTypes, claims: rootOf(candidate) }] : []),
    ],
    mso_mdoc: [{ credential_format: 'mso_mdoc', doctype: type, namespaces: document }],
    claim169: [],
  }[format];
  return views.map((view) => ({ ...view, cryptographic_holder_binding: true }) as DcqlCredential);
}

/** A step that selects every element ends the path: the whole list is disclosed. */
function pathsOf({ claims }: DcqlCredentialQuery, indexes: number[]): ClaimPath[] {
  return indexes.flatMap((index) => {
    const claim = claims?.[index];
    if (!claim) return [];
    const path: (string | number | null)[] = 'path' in claim ? claim.path : [claim.namespace, claim.claim_name];
    const end = path.includes(null) ? path.indexOf(null) : path.length;
    return [path.slice(0, end).filter((step) => step !== null)];
  });
}

export async function matchDcql(query: Json, candidates: Candidate[]): Promise<QueryResult> {
  const prepared = await prepareDcql(query);
  const { DcqlQuery } = await import('dcql');
  const views = candidates.flatMap((candidate, index) => viewsOf(candidate).map((view) => ({ view, index })));
  if (!views.length) return { satisfied: false, matches: [] };
  let result;
  try {
    result = DcqlQuery.query(
      prepared,
      views.map(({ view }) => view),
    );
  } catch (error) {
    // The library words each mismatch, and cannot for an object that has a member named `toString`.
    if (error instanceof TypeError) return { satisfied: false, matches: [] };
    throw error;
  }
  const matches = prepared.credentials.flatMap((asked) =>
    (result.credential_matches[asked.id]?.valid_credentials ?? []).map(({ input_credential_index, claims }): Match => ({
      queryId: asked.id,
      candidate: views[input_credential_index]?.index ?? 0,
      paths: pathsOf(asked, claims.valid_claim_sets[0].valid_claim_indexes ?? []),
    })),
  );
  const distinct = new Map(matches.map((match) => [`${match.candidate} ${match.queryId}`, match]));
  return { satisfied: result.can_be_satisfied, matches: [...distinct.values()] };
}
