// ETSI TS 119 602: a list of trusted entities (LoTE) in JSON, as a compact JWS.
import { fromBase64Url, sha256 } from '../../../base/bytes.ts';
import { asList, asText, isObject, isText, type Json, type JsonObject } from '../../../base/json.ts';
import { malformed, Problem } from '../../../base/problem.ts';
import { parseJwt } from '../../../crypto/jws.ts';
import { isAlgorithm, verifySignature, type Signed } from '../../../crypto/signature.ts';
import type { Certificate } from '../../../crypto/x509/certificate.ts';
import { certificatesOfX5c } from '../../../crypto/x509/chain.ts';
import { sequenceOf, shownText, timeOf } from '../edition.ts';
import { findSigner, type SignedList } from '../signer.ts';
import { inEnglish, issuingEntries, schemeOf, type Service } from './etsi-services.ts';

/** JAdES marks these as critical. They describe the signature, and change nothing about what it covers. */
const understoodHeaders: Json[] = ['sigT', 'iat', 'x5t#o', 'sigX5ts'];

/** Every value at a path such as `A/B`, whether or not the members on the way are lists. */
const all = (from: Json | undefined, path: string) =>
  path
    .split('/')
    .reduce((parents, name) => parents.filter(isObject).flatMap((parent) => asList(parent[name])), asList(from));

const text = (from: Json, path: string) => asText(all(from, path)[0]);

const nameAt = (from: Json, path: string) =>
  inEnglish(all(from, path).map((name) => ({ language: text(name, 'lang'), text: text(name, 'value') })));

const servicesOf = (list: JsonObject) =>
  all(list, 'TrustedEntitiesList').flatMap((entity) =>
    all(entity, 'TrustedEntityServices/ServiceInformation').map((service): Service => ({
      owner: nameAt(entity, 'TrustedEntityInformation/TEName'),
      type: text(service, 'ServiceTypeIdentifier') ?? '',
      // A status in a form that cannot be read must not pass for having none.
      status: all(service, 'ServiceStatus').map((status) => asText(status) ?? '')[0],
      startsAt: text(service, 'StatusStartingTime'),
      certificates: all(service, 'ServiceDigitalIdentity/X509Certificates/val').filter(isText),
    })),
  );

function signedPartOf(token: string, { alg, crit }: JsonObject): Signed {
  if (!isAlgorithm(alg) || !asList(crit).every((name) => understoodHeaders.includes(name))) {
    throw new Problem('unsupported', 'The list is unsigned, or is signed in a way that is not supported.');
  }
  const end = token.lastIndexOf('.');
  return { algorithm: alg, message: Buffer.from(token.slice(0, end)), signature: fromBase64Url(token.slice(end + 1)) };
}

export function readTrustedEntities(token: string, pinned: Certificate[], now: Date): SignedList {
  const { header, payload } = parseJwt(token);
  const signed = signedPartOf(token, header);
  // Germany's sandbox leaves the wrapper out.
  const list = isObject(payload.LoTE) ? payload.LoTE : payload;
  const scheme = list.ListAndSchemeInformation;
  if (!isObject(scheme) || !isText(scheme.LoTEType)) throw malformed('The token is no ETSI list of trusted entities.');
  const signer = findSigner(certificatesOfX5c(header.x5c), pinned, ({ key }) => verifySignature(signed, key));
  const closed = scheme.NextUpdate === null || scheme.NextUpdate === '';
  return {
    path: [signer],
    edition: {
      kind: 'etsi-119602',
      scheme: schemeOf(scheme.LoTEType, asText(scheme.SchemeTerritory)),
      provider: shownText(nameAt(scheme, 'SchemeOperatorName') ?? ''),
      sequence: sequenceOf(scheme.LoTESequenceNumber),
      issuedAt: timeOf(scheme.ListIssueDateTime, 'date'),
      nextUpdate: scheme.NextUpdate ? timeOf(scheme.NextUpdate, 'next update') : undefined,
      closed,
      digest: sha256(JSON.stringify(payload)).toString('hex'),
      ...issuingEntries(scheme.LoTEType, closed ? [] : servicesOf(list), now),
      nextSigners: [],
    },
  };
}
