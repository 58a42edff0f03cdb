// Credentials and presentations as wallets send them and as people save them: JSON, JWT, SD-JWT or base64 CBOR.
import { decodeCbor } from '../../base/cbor.ts';
import { asList, isObject, isText, parseJson, type Json, type JsonObject } from '../../base/json.ts';
import { checkCount, overLimit } from '../../base/limits.ts';
import type { CredentialsIn } from '../formats/format.ts';
import { readByFormat } from '../formats/registry.ts';
import { notACredential } from '../refusal.ts';
import { compactFormOf, isJwsJson } from './jws-json.ts';
import type { Bundle } from '../unverified.ts';
import { hasType } from '../w3c/data-model.ts';

/** Enough for a JSON string of a wallet's record of a credential, inside a presentation, inside a response. */
const deepestWrapping = 10;

/** The base64 of a CBOR map starts with `o` or `p`; cbor-x writes long map heads, which give `u`, and a map of no stated length gives `v`. */
const isBase64Cbor = (text: string) => /^[opuv][\w+/\s-]{100}/.test(text);

export const looksLikeToken = (text: string) => /^\s*([{["]|eyJ|ew[o0])/.test(text) || isBase64Cbor(text.trimStart());

const credentialsAt =
  (depth: number): CredentialsIn =>
  (presentation) => {
    const inner = readToken(asList(presentation.verifiableCredential), depth);
    if (inner.some((bundle) => 'checkPresenter' in bundle)) throw notACredential('it is a presentation inside another');
    return inner.flatMap(({ credentials }) => credentials);
  };

function readJws(token: string, depth: number): Bundle[] {
  const bundles = readByFormat((format) => format.fromJws?.(token, credentialsAt(depth)));
  if (!bundles) throw notACredential('it is a token of another kind');
  return bundles;
}

function readText(text: string, depth: number): Bundle[] {
  const trimmed = text.trim();
  if (/^[{["]/.test(trimmed)) return readToken(parseJson(trimmed, 'The credential'), depth);
  // Mail and terminals wrap long lines.
  const compact = /\s/.test(trimmed) ? trimmed.replace(/\s+/g, '') : trimmed;
  if (/^e[wy]/.test(compact)) return readJws(compact, depth);
  const value = isBase64Cbor(compact) ? decodeCbor(Buffer.from(compact, 'base64')) : undefined;
  const bundles = readByFormat((format) => format.fromCbor?.(value));
  if (bundles) return bundles;
  throw notACredential('it holds other text');
}

function readObject(object: JsonObject, depth: number): Bundle[] {
  const { id, proof, verifiableCredential, credential, vp_token: vpToken } = object;
  const isEnvelope =
    hasType(object, 'EnvelopedVerifiableCredential') || hasType(object, 'EnvelopedVerifiablePresentation');
  if (isEnvelope && isText(id)) return readToken(id.slice(id.indexOf(',') + 1), depth);
  if (isJwsJson(object)) return readJws(compactFormOf(object), depth);
  // Veramo saves a JWT inside a decoded copy of itself, which is not signed.
  if (isObject(proof) && proof.type === 'JwtProof2020' && isText(proof.jwt)) return readToken(proof.jwt, depth);
  const bundles = readByFormat((format) => format.fromJson?.(object, credentialsAt(depth)));
  if (bundles) return bundles;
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
