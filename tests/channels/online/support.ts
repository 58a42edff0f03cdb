import { createHash } from 'node:crypto';
import { encode } from 'cborg';
import { calculateJwkThumbprint } from 'jose';
import { afterAll, expect, vi } from 'vitest';
import { defaultPolicy } from '../../../src/policy/schema.ts';
import { generateSigningKey } from '../../../src/crypto/signing-key.ts';
import { signPresentation } from '../../../src/credentials/presentations/present.ts';
import { testIssuer } from '../../support/passes.ts';
import { testStation } from '../../support/station.ts';

export const venue = testIssuer();

/** Someone with a pass in one format, bound to a key of theirs. */
export async function visitor(format = 'sd-jwt', { issuer = venue, ...request } = {}) {
  const key = generateSigningKey('ES256');
  const pass = await issuer.pass(request);
  const credential = await issuer.credential(pass, format, key.publicKey);
  const present = async (asked, changes = {}) => {
    const { nonce, audience } = asked;
    const mdocTranscript = format === 'mso_mdoc' ? await transcriptFor(asked) : undefined;
    const challenge = { nonce, audience, mdocTranscript, now: new Date(), ...changes };
    return signPresentation({ format, credential, key, claims: changes.claims }, challenge);
  };
  return { key, pass, credential, present };
}

const digest = (items) => createHash('sha256').update(encode(items)).digest();

/** Written apart from the station's, and with another CBOR library. */
export async function transcriptFor({ request, audience, nonce, walletNonce, version }) {
  const uri = request.response_uri;
  if (version < 100) return encode([null, null, [digest([audience, walletNonce]), digest([uri, walletNonce]), nonce]]);
  const [key] = request.client_metadata.jwks?.keys ?? [];
  const thumbprint = key ? Buffer.from(await calculateJwkThumbprint(key), 'base64url') : null;
  return encode([null, null, ['OpenID4VPHandover', digest([audience, nonce, thumbprint, uri])]]);
}

export const until = <T>(check: () => T) => vi.waitFor(check, { timeout: 20_000, interval: 5 });

export const codesOf = (verdict) => verdict.reasons.map(({ code }) => code);

const plainStyle = {
  dialect: 'draft-23',
  client: 'redirect_uri',
  delivery: 'value',
  query: 'definition',
  encryption: 'none',
};

const shared = new Map();
const endings = [];
let ahead = 0;

afterAll(async () => {
  for (const end of endings.reverse()) await end();
});

/** A verifier takes a second to start, so the tests of a file share a station unless they ask for their own. */
async function stationFor({ own = false, policy = defaultPolicy, ...given }) {
  const options = { extraTrust: [venue.trusted()], clock: () => new Date(Date.now() + ahead), ...given };
  ahead = 0;
  if (own) return testStation({ ...options, policy });
  const key = JSON.stringify(Object.entries(given));
  if (!shared.has(key)) shared.set(key, await testStation(options, (end) => void endings.push(end)));
  const host = shared.get(key);
  host.station.policy.set(policy);
  await host.call('online.changeApi', {});
  await host.call('online.change', {});
  host.events.length = 0;
  return host;
}

/** A station that trusts `venue`, with a clock that a test can move on. */
export async function onlineDoor(options = {}) {
  const host = await stationFor(options);
  const state = () => host.station.topics.latest.online;
  const verdicts = () => host.events.filter(({ event }) => event === 'check-in').map(({ verdict }) => verdict);
  return {
    ...host,
    state,
    verdicts,
    uri: () => state().uri,
    last: () => verdicts().at(-1),
    advance: (ms: number) => (ahead += ms),
    speak: (style, clientId = 'hall-a') =>
      host.call('online.change', { wallet: { profile: 'custom', style: { ...plainStyle, ...style }, clientId } }),
    /** Waits for a code on screen, other than `old`. */
    nextUri: (old?: string) =>
      until(() => {
        expect(state().uri ?? old).not.toBe(old);
        return state().uri;
      }),
  };
}

/** Stands in for a tunnel: what a phone sends to the public address arrives on loopback. */
export const tunnel = (publicUrl: string, localUrl: string) => (url, init?) => {
  if (!String(url).startsWith(`${publicUrl}/`)) throw new Error(`${url} is not behind the tunnel.`);
  return fetch(localUrl + String(url).slice(publicUrl.length), init);
};
