import { isObject, type JsonObject } from '../../base/json.ts';

/** A credential in the shape that queries address. A verifier puts only signed data in it. */
export interface Candidate {
  format: 'ldp_vc' | 'jwt_vc' | 'sd-jwt' | 'mso_mdoc' | 'claim169';
  /** W3C types (short and expanded), the `vct`, or the mdoc's document type. */
  types: string[];
  /** The credential, a token's payload, or the mdoc's namespaces. */
  document: JsonObject;
}

export const anyW3cCredential = 'https://www.w3.org/2018/credentials#VerifiableCredential';

/** Queries address a W3C credential in a JWT or SD-JWT both as the credential and as the token's payload around it. */
export function rootOf({ format, document }: Candidate): JsonObject {
  const isInSdJwt = format === 'sd-jwt' && document.vct === undefined && isObject(document.vc);
  if (format !== 'jwt_vc' && !isInSdJwt) return document;
  const vc = isObject(document.vc) ? document.vc : document;
  return { ...document, ...vc, vc };
}

export type ClaimPath = (string | number)[];

export interface Match {
  /** The id of the input descriptor or credential query. */
  queryId: string;
  /** The index of the candidate that answers it. */
  candidate: number;
  /** The claims that the query asks of this candidate. */
  paths: ClaimPath[];
}

export interface QueryResult {
  satisfied: boolean;
  matches: Match[];
}

const formatsByName = new Map<string, Candidate['format']>([
  ...['ldp', 'ldp_vc', 'ldp_vp', 'di', 'di_vc', 'di_vp'].map((name) => [name, 'ldp_vc'] as const),
  ...['jwt', 'jwt_vc', 'jwt_vp', 'jwt_vc_json', 'jwt_vp_json'].map((name) => [name, 'jwt_vc'] as const),
  ['vc+sd-jwt', 'sd-jwt'],
  ['dc+sd-jwt', 'sd-jwt'],
  ['mso_mdoc', 'mso_mdoc'],
]);

/** The format that one of OpenID4VP's or Presentation Exchange's identifiers stands for. */
export const formatNamed = (name: string) => formatsByName.get(name);
