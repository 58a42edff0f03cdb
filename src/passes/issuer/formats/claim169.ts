import { deflateSync } from 'node:zlib';
import { encodeBase45 } from '../../../base/base45.ts';
import { encodeCbor, Tag } from '../../../base/cbor.ts';
import { coseHeader, coseTag } from '../../../crypto/cose.ts';
import { toDidKey } from '../../../crypto/did.ts';
import { toMultikey } from '../../../crypto/public-key.ts';
import { attributes, type AttributeName } from '../../attributes.ts';
import type { Issuer } from '../issuer.ts';
import type { PassType } from '../../pass-type.ts';
import type { Pass } from '../../pass.ts';
import { cborMap, signCose } from '../../../crypto/cose-sign.ts';
import { epochSeconds } from '../../../base/epoch.ts';
import { tokenStatusEntry } from '../status-lists.ts';
import { faceUri } from './claims.ts';

/** What QR version 23 holds in alphanumeric mode at error correction level L. */
const longestCode = 1588;

const claim = { iss: 1, exp: 4, nbf: 5, iat: 6, identity: 169, status: 65535, type: 'vct' };
const biometric = { data: 0, format: 1, subFormat: 2, image: 0, webp: 4 };

type Content = Omit<Pass, 'codes'>;

function faceValue(face: string, dialect: PassType['dialect']): unknown {
  const entry = (data: unknown) =>
    cborMap([biometric.data, data], [biometric.format, biometric.image], [biometric.subFormat, biometric.webp]);
  // Certify writes one entry in place of a list, and a data URI in place of bytes.
  return dialect === 'inji' ? entry(faceUri(face)) : [entry(Buffer.from(face, 'base64'))];
}

function valueOf(name: AttributeName, { person, face }: Content, dialect: PassType['dialect']): unknown {
  if (name === 'face') return face && faceValue(face, dialect);
  const text = person[name];
  const { words } = attributes[name];
  if (text !== undefined && words) return words.indexOf(text) + 1;
  return name === 'dateOfBirth' ? text?.replaceAll('-', '') : text;
}

function signCode(issuer: Issuer, { id, algorithm, dialect }: PassType, pass: Content, names: AttributeName[]): string {
  const key = issuer.keys[algorithm];
  // Claim 169 has no number for an extra column, so it goes under its name.
  const identity = new Map<number | string, unknown>([
    ...names.map((name) => [attributes[name].key, valueOf(name, pass, dialect)] as const),
    ...Object.entries(pass.extras ?? {}),
  ]);
  const issuedAt = epochSeconds(new Date(pass.issuedAt));
  const claims = cborMap(
    [claim.iss, toDidKey(key.publicKey)],
    [claim.exp, epochSeconds(new Date(pass.expiresAt))],
    [claim.nbf, pass.validFrom ? epochSeconds(new Date(pass.validFrom)) : issuedAt],
    [claim.iat, issuedAt],
    // The registration of claim 169 says map; Inji Verify demands a byte string that holds one.
    [claim.identity, dialect === 'inji' ? encodeCbor(identity) : identity],
    [claim.type, id],
    [claim.status, tokenStatusEntry(issuer, pass.statusIndex)],
  );
  // `iss` already holds the key, so only Inji Verify, which demands a `kid`, is given one.
  const kid = dialect === 'inji' ? cborMap([coseHeader.kid, Buffer.from(toMultikey(key.publicKey))]) : undefined;
  const message = signCose(encodeCbor(claims), key, { protected: kid });
  const cwt = encodeCbor(new Tag(new Tag(message, coseTag.sign1), coseTag.cwt));
  return encodeBase45(deflateSync(dialect === 'inji' ? cwt.toString('hex') : cwt, { level: 9 }));
}

export interface SignedCodes {
  codes: Pass['codes'];
  /** The first code that is too long, and the attribute that takes most of it: none, if the extra columns do. */
  overflow?: { label: string; attribute?: AttributeName };
}

const identifying: AttributeName[] = ['id', 'fullName', 'lastName', 'email'];
const identifies = (code: PassType['codes'][number]) => code.attributes.some((name) => identifying.includes(name));

/** Leaves out a code whose text attributes are all missing: an age code with no date of birth says nothing. */
export function signCodes(issuer: Issuer, type: PassType, pass: Content): SignedCodes {
  const codes = [];
  const sizeOf = (name: AttributeName) => encodeCbor(valueOf(name, pass, type.dialect)).length;
  for (const code of type.codes) {
    const { label, attributes: wanted } = code;
    // An age code must not tell who its holder is, as a table or a company could.
    const extras = identifies(code) || !type.codes.some(identifies) ? pass.extras : undefined;
    const given = wanted.filter((name) => valueOf(name, pass, type.dialect) !== undefined);
    if (given.length < wanted.length && given.every((name) => name === 'face')) continue;
    const text = signCode(issuer, type, { ...pass, extras }, given);
    if (text.length > longestCode) {
      const largest = given.reduce((one, other) => (sizeOf(other) > sizeOf(one) ? other : one));
      const longest = sizeOf(largest) < encodeCbor(extras ?? {}).length ? undefined : largest;
      return { codes, overflow: { label, attribute: given.includes('face') ? 'face' : longest } };
    }
    codes.push({ label, text });
  }
  return { codes };
}
