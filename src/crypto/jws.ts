import { fromBase64Url, fromUtf8, toBase64Url } from '../base/bytes.ts';
import { asList, parseJsonObject, type JsonObject } from '../base/json.ts';
import { malformed, Problem } from '../base/problem.ts';
import { isAlgorithm, type Algorithm, type Signed } from './signature.ts';

/** Decoded, and not verified. */
export interface UnverifiedJwt {
  header: JsonObject;
  payload: JsonObject;
  /** Undefined when `alg` is `none`, a MAC or unknown, or a critical header is not understood. */
  signed: Signed | undefined;
}

const decodePart = (part: string, what: string) => parseJsonObject(fromUtf8(fromBase64Url(part, what), what), what);

function threeParts(token: string): [string, string, string] {
  const [header, payload, signature, extra] = token.split('.', 4);
  if (!header || payload === undefined || signature === undefined || extra !== undefined) {
    throw malformed('The token is damaged or incomplete: a JWS has three parts.');
  }
  return [header, payload, signature];
}

export function parseJwt(token: string): UnverifiedJwt {
  const [headerPart, payloadPart, signaturePart] = threeParts(token);
  const header = decodePart(headerPart, "The token's header");
  const payload = decodePart(payloadPart, "The token's payload");
  const signature = fromBase64Url(signaturePart, "The token's signature");
  if (!isAlgorithm(header.alg) || header.crit !== undefined) return { header, payload, signed: undefined };
  const message = Buffer.from(token.slice(0, token.lastIndexOf('.')), 'latin1');
  return { header, payload, signed: { algorithm: header.alg, message, signature } };
}

/** RFC 7797: `header..signature` over a payload that is neither attached nor encoded. */
export function parseDetachedJws(token: string, payload: Uint8Array): Signed {
  const [headerPart, attached, signaturePart] = threeParts(token);
  const { alg, b64, crit } = decodePart(headerPart, "The proof's header");
  if (attached || b64 !== false || !isAlgorithm(alg) || asList(crit).some((name) => name !== 'b64')) {
    throw new Problem('unsupported', 'The proof is not a detached signature in a supported algorithm.');
  }
  const message = Buffer.concat([Buffer.from(`${headerPart}.`), payload]);
  return { algorithm: alg, message, signature: fromBase64Url(signaturePart, "The proof's signature") };
}

export interface Signer {
  algorithm: Algorithm;
  sign(message: Uint8Array): Uint8Array;
}

export function signJwt(header: JsonObject, payload: JsonObject, signer: Signer): string {
  const parts = [{ alg: signer.algorithm, ...header }, payload].map((part) => toBase64Url(JSON.stringify(part)));
  return [...parts, toBase64Url(signer.sign(Buffer.from(parts.join('.'))))].join('.');
}
