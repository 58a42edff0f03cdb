import { randomBytes } from 'node:crypto';
import { deflateSync, gzipSync } from 'node:zlib';
import { base64url, digest, issuerId, person, seconds, signJwt, validity } from './keys.ts';
import { ticket } from './linked-data.ts';

const period = { nbf: seconds(validity.from), exp: seconds(validity.until) };

export function disclosure(...parts) {
  const text = base64url(JSON.stringify([base64url(randomBytes(16)), ...parts]));
  return { text, digest: base64url(digest(text)) };
}

export function signSdJwt(key, { hidden = person, payload = {}, header = {}, holder = undefined, more = [] } = {}) {
  const disclosures = Object.entries(hidden).map(([name, value]) => disclosure(name, value));
  const cnf = holder && { jwk: holder.jwk };
  const body = {
    iss: issuerId,
    vct: 'Ticket',
    ...period,
    cnf,
    _sd: disclosures.map((item) => item.digest),
    ...payload,
  };
  return [
    signJwt(key, body, { typ: 'dc+sd-jwt', ...header }),
    ...[...disclosures, ...more].map(({ text }) => text),
    '',
  ].join('~');
}

export const bindSdJwt = (token, holder, { nonce, audience, header = {}, ...changes }) =>
  token +
  signJwt(
    holder,
    { nonce, aud: audience, iat: Math.floor(Date.now() / 1000), sd_hash: base64url(digest(token)), ...changes },
    { typ: 'kb+jwt', ...header },
  );

export const signJwtVc = (key, { vc = ticket(), payload = {}, header = {} } = {}) =>
  signJwt(key, { iss: issuerId, ...period, vc, ...payload }, header);

export const presentJwt = (credentials, holder, { nonce, audience, header = {}, ...changes }) =>
  signJwt(
    holder,
    {
      iss: holder.did,
      nonce,
      aud: audience,
      vp: { type: ['VerifiablePresentation'], verifiableCredential: credentials },
      ...changes,
    },
    { kid: `${holder.did}#0`, ...header },
  );

export const listUrl = 'https://town.example/status/1';

/** Two bits an entry. `values` maps an index to its status. */
export function tokenList(key, values = {}, changes = {}, bytes = Buffer.alloc(16)) {
  for (const [index, value] of Object.entries(values)) bytes[index >> 2] |= value << ((index % 4) * 2);
  const payload = {
    iss: issuerId,
    sub: listUrl,
    iat: period.nbf,
    status_list: { bits: 2, lst: base64url(deflateSync(bytes)) },
  };
  return { url: listUrl, content: signJwt(key, { ...payload, ...changes }, { typ: 'statuslist+jwt' }) };
}

export function bitstringSubject(set: number[], statusPurpose = 'revocation') {
  const bytes = Buffer.alloc(16384);
  for (const index of set) bytes[index >> 3] |= 0x80 >> (index % 8);
  return { type: 'BitstringStatusList', statusPurpose, encodedList: `u${base64url(gzipSync(bytes))}` };
}

export const bitstringEntry = (index: number, statusPurpose = 'revocation') => ({
  type: 'BitstringStatusListEntry',
  statusPurpose,
  statusListIndex: String(index),
  statusListCredential: listUrl,
});
