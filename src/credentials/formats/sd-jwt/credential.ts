import { asList, asText, isObject, isText, type JsonObject } from '../../../base/json.ts';
import { parseJwt } from '../../../crypto/jws.ts';
import { malformed } from '../../../base/problem.ts';
import { notACredential } from '../../refusal.ts';
import { credentialStatusEntries, tokenStatusEntries } from '../../status/entry.ts';
import type { Content, Unverified } from '../../unverified.ts';
import { validityOf } from '../../validity.ts';
import { contentOf, idOf, typesOf } from '../../w3c/data-model.ts';
import { confirmationKey, readJwtCredential, signedJwt } from '../jwt-vc/credential.ts';
import { applyDisclosures } from './disclosures.ts';
import { checkKeyBinding } from './key-binding.ts';

/** SD-JWT VC §3.2.2: were these optional, a holder could hide an expiry or a revocation. */
const neverDisclosed = ['iss', 'nbf', 'exp', 'cnf', 'vct', 'status'];
const envelope = new Set([...neverDisclosed, 'iat', 'vct#integrity']);

const statusOf = (payload: JsonObject) => [
  ...tokenStatusEntries(payload.status),
  ...credentialStatusEntries(payload.credentialStatus),
  ...credentialStatusEntries(isObject(payload.vc) ? payload.vc.credentialStatus : undefined),
];

const isTypedSdJwt = ({ typ }: JsonObject) => isText(typ) && /^(application\/)?([dv]c\+)?sd-jwt$/i.test(typ);
/** walt.id and FIWARE write `JWT`, which says no more than no type at all. */
const isUntyped = ({ typ = 'JWT' }: JsonObject) => isText(typ) && /^(application\/)?jwt$/i.test(typ);
const hasDigests = (payload: JsonObject) => /"(_sd|_sd_alg|\.\.\.)":/.test(JSON.stringify(payload));

/** The W3C credential that a payload is, or holds as `vc`. An SD-JWT VC has none. */
function dataModelIn(payload: JsonObject): JsonObject | undefined {
  if (payload.vct !== undefined) return undefined;
  if (payload.credentialSubject !== undefined) return payload;
  return isObject(payload.vc) ? payload.vc : undefined;
}

function checkNothingVitalIsOptional(payload: JsonObject, document: JsonObject): void {
  const isOptional = (name: string) =>
    name in document && !(name in payload) && (name !== 'status' || statusOf(document).length > 0);
  const [signed, shown] = [payload.vc, document.vc];
  const vitalInVc = ['credentialStatus', ...(payload.exp ? [] : ['expirationDate', 'validUntil'])];
  const isOptionalInVc = (name: string) => isObject(signed) && isObject(shown) && name in shown && !(name in signed);
  if (neverDisclosed.some(isOptional) || vitalInVc.some(isOptionalInVc))
    throw malformed('This credential lets its holder hide its issuer, dates or status.');
}

function sdJwtVcContent(document: JsonObject) {
  const isClaim = ([name]: [string, unknown]) => !envelope.has(name) || (name === 'status' && isText(document.status));
  return {
    types: asList(document.vct).filter(isText),
    claims: Object.fromEntries(Object.entries(document).filter(isClaim)),
    validity: validityOf(document, document),
    subject: undefined,
  };
}

export function readSdJwt(token: string): Unverified {
  const [first = '', ...rest] = token.split('~');
  const jwt = parseJwt(first);
  const { header, payload } = jwt;
  const dataModel = dataModelIn(payload);
  // Otherwise any JWT that a trusted key ever signed, such as an ID token, would become a credential by gaining a `~`.
  if (!(isTypedSdJwt(header) || isUntyped(header)) || !(isText(payload.vct) || dataModel)) {
    throw notACredential('it is a token of another kind');
  }
  // A JWT VC with a `~` added stays a JWT VC. As an SD-JWT without `cnf` it would need no holder's proof.
  if (dataModel && isUntyped(header) && !payload.cnf && !hasDigests(payload)) {
    if (token !== `${first}~`) throw malformed('This token has disclosures, and its issuer signed none.');
    return readJwtCredential(jwt, first);
  }
  const issuer = asText(payload.iss) ?? idOf(dataModel?.issuer);

  function read(digest: Buffer): Content {
    const document = applyDisclosures(payload, rest.slice(0, -1));
    checkNothingVitalIsOptional(payload, document);
    const credential = dataModel && dataModelIn(document);
    if (credential && credential !== document && (idOf(credential.issuer) ?? issuer) !== issuer)
      throw malformed('This credential does not name one issuer.');
    const content = credential ? contentOf(credential, digest, document) : sdJwtVcContent(document);
    return {
      ...content,
      document,
      digest,
      status: statusOf(document),
      subject: confirmationKey(payload) ?? content.subject,
      checkHolder: (binding, now) => checkKeyBinding(token, payload, binding, now),
    };
  }

  return {
    format: 'sd-jwt',
    source: token,
    ...signedJwt(jwt, read),
    issuer,
    hints: () => ({
      types: dataModel ? typesOf(dataModel) : asList(payload.vct).filter(isText),
      status: statusOf(payload),
    }),
  };
}
