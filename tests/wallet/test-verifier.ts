import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';
import { parseJwt } from '../../src/crypto/jws.ts';
import { generateSigningKey } from '../../src/crypto/signing-key.ts';
import { samplePerson, testIssuer } from '../support/passes.ts';

/** A server on loopback that records what is posted to /response. Tests add other `routes`. */
export async function testVerifier() {
  const received = [];
  const routes = { '/response': (form) => (received.push(form), '{}') };
  const server = createServer(async (request, response) => {
    const route = routes[request.url];
    const body = await route?.(Object.fromEntries(new URLSearchParams(await text(request))), response);
    if (!route) response.statusCode = 404;
    response.end(body);
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const close = () => server.close().closeAllConnections();
  onTestFinished(close);
  const url = `http://127.0.0.1:${server.address().port}`;
  return { url, responseUri: `${url}/response`, routes, received, close };
}

export const definition = {
  id: 'door',
  purpose: 'Entry to Hall A',
  input_descriptors: [{ id: 'age', constraints: { fields: [{ path: ['$.dateOfBirth'] }] } }],
};

export const invitationOf = (parameters) => {
  const given = Object.entries(parameters).filter(([, value]) => value !== undefined);
  const texts = given.map(([name, value]) => [name, typeof value === 'string' ? value : JSON.stringify(value)]);
  return `openid4vp://authorize?${new URLSearchParams(texts)}`;
};

/** An SD-JWT pass, as the wallet holds it. */
export async function heldPass() {
  const [venue, key] = [testIssuer(), generateSigningKey('ES256')];
  const credential = await venue.credential(await venue.pass(), 'sd-jwt', key.publicKey);
  const document = { ...parseJwt(credential.split('~')[0]).payload, ...samplePerson };
  return { id: 'card', format: 'sd-jwt', credential, key, types: ['VenuePass'], document };
}

export const disclosedNames = (token: string) =>
  token
    .split('~')
    .slice(1, -1)
    .map((disclosure) => JSON.parse(Buffer.from(disclosure, 'base64url').toString())[1]);
