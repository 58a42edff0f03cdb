import { createKeyring } from '../../src/credentials/keyring.ts';
import { trustedIssuer } from '../../src/credentials/trust-material.ts';
import { verifyPresented } from '../../src/credentials/verify.ts';
import { issuerId, newKey, now } from '../support/issuers/keys.ts';
import { townContext } from '../support/issuers/linked-data.ts';

export const key = newKey();
export const request = { nonce: 'n-0S6_WzA2Mj', audience: 'https://door.example' };

export const town = (changes = {}, signer = key) =>
  trustedIssuer({ id: issuerId, name: 'Town', keys: [{ jwk: signer.jwk }], contexts: [townContext], ...changes });

const usual = createKeyring([town()]);

export const verifyAs = (presented, { trust = undefined, binding = undefined, at = now } = {}) =>
  verifyPresented(presented, { keyring: trust ? createKeyring([trust].flat()) : usual, now: new Date(at), binding });

export const verify = (token, options = {}) => verifyAs({ kind: 'tokens', tokens: [token] }, options);
export const scan = (code, options = {}) => verifyAs({ kind: 'code', bytes: Buffer.from(code) }, options);

/** The status and the first reason's code, as one string to compare. */
export const outcome = ({ status, reasons }) => [status, ...reasons.slice(0, 1).map(({ code }) => code)].join(': ');
export const outcomeOf = async (token, options = {}) => outcome(await verify(token, options));
