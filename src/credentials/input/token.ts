// Credentials and presentations as wallets send them and as people save them: JSON, JWT, SD-JWT or base64 CBOR.
import { decodeCbor } from '../../base/cbor.ts';
import { asList, isObject, isText, parseJson, type Json, type JsonObject } from '../../base/json.ts';
import { parseJwt } from '../../crypto/jws.ts';
import { checkCount, overLimit } from '../../base/limits.ts';
import { readLinkedCredential } from '../formats/ldp/credential.ts';
import { checkLinkedPresenter } from '../formats/ldp/presentation.ts';
import { isMdoc, readMdoc } from '../formats/mdoc/document.ts';
import { notACredential } from '../refusal.ts';
import { readSdJwt } from '../formats/sd-jwt/credential.ts';
import { compactFormOf, isJwsJson } from './jws-json.ts';
import type { Bundle, Unverified } from '../unverified.ts';
import { hasType } from '../w3c/data-model.ts';
import { checkJwtPresenter, readJwtCredential } from '../formats/jwt-vc/credential.ts';

/** Enough for a JSON string of a wallet's record of a credential, inside a presentation, inside a response. */
const deepestWrapping = 10;

/** The base64 of a CBOR map starts with `o` or `p`; cbor-x writes long map heads, which give `u`, and a map of no stated length gives `v`. */
const isBase64Cbor = (text: string) => /^[opuv][\w+/\s-]{100}/.test(text);

export const looksLikeToken = (text: string) => /^\s*([{["]|eyJ|ew[o0])/.test(text) || isBase64Cbor(text.trimStart());

function credentialsOf(presentation: JsonObject, depth: number): Unverified[] {
  const inner = readToken(asList(presentation.verifiableCredential), depth);
  if (inner.some((bundle) => 'checkPresenter' in bundle)) throw notACredential('it is a presentation inside another');
  return inner.flatMap(({ credentials }) => credentials);
}

function readJws(token: string, depth: number): Bundle {
  if (token.includes('~')) return { credentials: [readSdJwt(token)] };
  const jwt = parseJwt(token);
  const { vp } = jwt.payload;
  const presentation = isObject(vp) ? vp : hasType(jwt.payload, 'VerifiablePresentation') ? jwt.payload : undefined;
  if (!presentation) return { credentials: [readJwtCredential(jwt, token)] };
  return { credentials: credentialsOf(presentation, depth), checkPresenter: (check) => checkJwtPresenter(jwt, check) };
}

function readText(text: string, depth: number): Bundle[] {
  const trimmed = text.trim();
  if (/^[{["]/.test(trimmed)) return readToken(parseJson(trimmed, 'The credential'), depth);
  // Mail and terminals wrap long lines.
  const compact = /\s/.test(trimmed) ? trimmed.replace(/\s+/g, '') : trimmed;
  if (/^e[wy]/.test(compact)) return [readJws(compact, depth)];
  const value = isBase64Cbor(compact) ? decodeCbor(Buffer.from(compact, 'base64')) : undefined;
  if (isMdoc(value)) return readMdoc(value);
  throw notACredential('it holds other text');
}

function readObject(object: JsonObject, depth: number): Bundle[] {
  const { id, proof, verifiableCredential, credential, vp_token: vpToken } = object;
  const isEnvelope =
    hasType(object, 'EnvelopedVerifiableCredential') || hasType(object, 'EnvelopedVerifiablePresentation');
  if (isEnvelope && isText(id)) return readToken(id.slice(id.indexOf(',') + 1), depth);
  if (isJwsJson(object)) return [readJws(compactFormOf(object), depth)];
  // Veramo saves a JWT inside a decoded copy of itself, which is not signed.
  if (isObject(proof) && proof.type === 'JwtProof2020' && isText(proof.jwt)) return readToken(proof.jwt, depth);
  if (object.credentialSubject !== undefined) return [{ credentials: [readLinkedCredential(object)] }];
  // Old Inji versions leave the type out.
  if (hasType(object, 'VerifiablePresentation') || (verifiableCredential && proof)) {
    return [
      { credentials: credentialsOf(object, depth), checkPresenter: (check) => checkLinkedPresenter(object, check) },
    ];
  }
  // A wallet's storage record, an issuer's response or a saved OpenID4VP response. The wrapping is discarded.
  const wrapped = credential ?? verifiableCredential ?? vpToken;
  if (wrapped) return readToken(wrapped, depth);
  throw notACredential('it holds data that nobody has signed');
}

export function readToken(token: Json, depth = 0): Bundle[] {
  if (depth > deepestWrapping) throw overLimit('The wrapping of the credential', `${deepestWrapping} layers`);
  if (isText(token)) return readText(token, depth + 1);
  if (isObject(token)) return readObject(token, depth + 1);
  if (!Array.isArray(token)) throw notACredential('it holds a bare value');
  checkCount('credentials', token);
  const bundles: Bundle[] = [];
  for (const item of token) {
    bundles.push(...readToken(item, depth + 1));
    checkCount('credentials', bundles);
  }
  return bundles;
}
