// The Verifiable Credentials Data Model, 1.1 and 2.0, whichever way it is secured.
import { asList, asText, isObject, isText, type Json, type JsonObject } from '../../base/json.ts';
import { malformed } from '../../base/problem.ts';
import { credentialStatusEntries } from '../status/entry.ts';
import type { Content } from '../unverified.ts';
import { validityOf } from '../validity.ts';
import { membersInSetOrder } from './set-order.ts';

export const typesOf = (object: JsonObject) => asList(object.type ?? object['@type']).filter(isText);

export const hasType = (object: JsonObject, type: string) => typesOf(object).includes(type);

export const idOf = (value: Json | undefined) => asText(isObject(value) ? (value.id ?? value['@id']) : value);

export const hintsOf = (credential: JsonObject) => ({
  types: typesOf(credential),
  status: credentialStatusEntries(credential.credentialStatus),
});

/** `credential` must hold signed members only. */
export function contentOf(credential: JsonObject, digest: Buffer, jwt?: JsonObject): Content {
  if (!hasType(credential, 'VerifiableCredential'))
    throw malformed('This document is not typed as a verifiable credential.');
  const subjects = asList(credential.credentialSubject);
  const [only = {}] = subjects;
  // With several subjects it is unknown which one is the visitor, so none of their claims is offered to the rules.
  const claims = subjects.length > 1 ? { credentialSubject: subjects } : isObject(only) ? only : { id: only };
  return {
    ...hintsOf(credential),
    claims,
    // A query may ask for a value by its position.
    document: membersInSetOrder(credential),
    validity: validityOf(credential, jwt),
    digest,
    subject: idOf(claims) ?? asText(jwt?.sub),
  };
}
