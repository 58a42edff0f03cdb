import type { JsonObject } from '../../base/json.ts';
import type { Candidate, QueryResult } from './candidate.ts';
import { deriveDcql, type DcqlQuery } from './dcql/derive.ts';
import { matchDcql, prepareDcql } from './dcql/match.ts';
import { deriveDefinition } from './definition/derive.ts';
import { matchDefinition, prepareDefinition } from './definition/match.ts';
import type { Definition } from './definition/schema.ts';
import type { Profile } from './profiles.ts';
import type { PresentationRequirements } from './requirements.ts';
import { usesCertificate } from './style.ts';

export type Query = { definition: Definition; dcql?: undefined } | { dcql: DcqlQuery; definition?: undefined };

/** Also another verifier's, whose DCQL is known only to the library that matches it. */
export type AnyQuery = Query | { dcql: JsonObject; definition?: undefined };

export function deriveQuery(requirements: PresentationRequirements, profile: Profile): Query {
  const { style, inji } = profile;
  if (style.query !== 'dcql') return { definition: deriveDefinition(requirements, { inji, dialect: style.dialect }) };
  return { dcql: deriveDcql(requirements, { bare: style.dialect === '1.0' && !usesCertificate(style) }) };
}

/** Does the slow part of matching now, so that the first visitor does not wait for it. */
export async function prepareQuery({ definition, dcql }: Query): Promise<void> {
  await (definition ? prepareDefinition(definition) : prepareDcql(dcql));
}

export const matchQuery = ({ definition, dcql }: AnyQuery, candidates: Candidate[]): Promise<QueryResult> =>
  definition ? matchDefinition(definition, candidates) : matchDcql(dcql, candidates);
