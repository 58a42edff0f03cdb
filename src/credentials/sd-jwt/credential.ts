import { asList, isText, type JsonObject } from '../../encoding/json.ts';
import { parseJwt } from '../../encoding/jws.ts';
import { malformed } from '../../encoding/problem.ts';
import { verifySignature } from '../../encoding/signature.ts';
import type { Binding } from '../findings.ts';
import { badHolderProof, checkRequest } from '../holder.ts';
import { notACredential } from '../refusal.ts';
import { credentialStatusEntries, tokenStatusEntries } from '../status/entry.ts';
import type { Content, HolderProof, Unverified } from '../unverified.ts';
import { validityOf } from '../validity.ts';
import { contentOf, idOf, typesOf } from '../w3c/data-model.ts';
import { confirmationKey, signedJwt } from '../w3c/jwt.ts';
import { applyDisclosures, hasherOf } from './disclosures.ts';

/** SD-JWT VC §3.2.2: were these optional, a holder could hide an expiry or a revocation. */
const neverDisclosed = ['iss', 'nbf', 'exp', 'cnf', 'vct', 'status'];
const envelope = new Set([...neverDisclosed, 'iat', 'vct#integrity']);

const statusOf = (payload: JsonObject) => [
  ...tokenStatusEntries(payload.status),
  ...credentialStatusEntries(payload.credentialStatus),
];

function checkKeyBinding(token: string, payload: JsonObject, binding: Binding | undefined): HolderProof {
  const end = token.lastIndexOf('~') + 1;
  const holderKey = confirmationKey(payload);
  if (end === token.length) return holderKey ? 'missing' : 'unbound';
  if (!holderKey) throw badHolderProof('the credential names no key to check it with');
  const { header, payload: proof, signed } = parseJwt(token.slice(end));
  if (header.typ !== 'kb+jwt' || typeof proof.iat !== 'number') throw badHolderProof('it is not a key-binding token');
  if (!signed || !verifySignature(signed, holderKey())) throw badHolderProof("it is not signed with the holder's key");
  if (proof.sd_hash !== hasherOf(payload)(token.slice(0, end))) throw badHolderProof('it was made for other claims');
  return checkRequest(binding, proof.nonce, proof.aud) ? 'subject' : 'unchecked';
}

export function readSdJwt(token: string): Unverified {
  const [first = '', ...rest] = token.split('~');
  const jwt = parseJwt(first);
  const { header, payload } = jwt;
  const isDataModel = payload.vct === undefined && payload.credentialSubject !== undefined;
  // Without this, any token that a trusted key ever signed would become a credential by gaining a tilde.
  const { typ = 'vc+sd-jwt' } = header;
  if (!isText(typ) || !/^(application\/)?[dv]c\+sd-jwt$/.test(typ) || !(isText(payload.vct) || isDataModel)) {
    throw notACredential('it is a token of another kind');
  }

  function read(digest: Buffer): Content {
    const document = applyDisclosures(payload, rest.slice(0, -1));
    const isHidden = (name: string) =>
      name in document && !(name in payload) && (name !== 'status' || statusOf(document).length > 0);
    if (neverDisclosed.some(isHidden))
      throw malformed('This credential lets its holder hide its issuer, dates or status.');
    const isClaim = ([name]: [string, unknown]) =>
      !envelope.has(name) || (name === 'status' && isText(document.status));
    const content = isDataModel
      ? contentOf(document, digest, document)
      : {
          types: asList(document.vct).filter(isText),
          claims: Object.fromEntries(Object.entries(document).filter(isClaim)),
          validity: validityOf(document, document),
        };
    return {
      ...content,
      document,
      digest,
      status: statusOf(document),
      subject: confirmationKey(payload),
      checkHolder: (binding) => checkKeyBinding(token, payload, binding),
    };
  }

  const signed = signedJwt(jwt, read);
  return {
    format: 'sd-jwt',
    source: token,
    ...signed,
    issuer: signed.issuer ?? (isDataModel ? idOf(payload.issuer) : undefined),
    hints: () => ({ types: isText(payload.vct) ? [payload.vct] : typesOf(payload), status: statusOf(payload) }),
  };
}
