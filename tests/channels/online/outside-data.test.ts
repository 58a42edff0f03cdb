// Presentations that Lintel did not make, through the command that outside programs drive.
import { createHash, generateKeyPairSync } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { SignJWT } from 'jose';
import { expect, onTestFinished, test } from 'vitest';
import { readKeyFile } from '../../../src/trust/key-file.ts';
import { readDocument, runIssuers } from '../../../src/trust/run-material.ts';
import { serve } from '../../support/cli.ts';
import { postForm } from '../../support/online.ts';
import { presentOnline } from '../../support/openid4vp-wallet.ts';
import { scratchFolder, testStation } from '../../support/station.ts';
import { hasVectors, readVector, readVectorJson } from '../../support/vectors.ts';

test('lintel serve prints the invitation, the check-in and the next invitation', async () => {
  const [issuer, holder] = [1, 2].map(() => generateKeyPairSync('ec', { namedCurve: 'P-256' }));
  const sign = (typ: string, claims, { privateKey }) =>
    new SignJWT(claims).setProtectedHeader({ alg: 'ES256', typ }).setIssuedAt().sign(privateKey);
  const cnf = { jwk: holder.publicKey.export({ format: 'jwk' }) };
  const credential = `${await sign('dc+sd-jwt', { iss: 'https://tickets.example.org', vct: 'Ticket', cnf }, issuer)}~`;
  const sd_hash = createHash('sha256').update(credential).digest('base64url');
  const present = async ({ nonce, audience }) =>
    credential + (await sign('kb+jwt', { nonce, aud: audience, sd_hash }, holder));

  const folder = scratchFolder();
  writeFileSync(join(folder, 'key.json'), JSON.stringify(issuer.publicKey.export({ format: 'jwk' })));
  const station = await serve(['--data', join(folder, 'data'), '--key', join(folder, 'key.json')]);
  onTestFinished(() => station.stop());
  const { uri } = await station.next('invitation', 'online');
  expect(new URL(uri).searchParams.get('response_uri')).toContain(`${station.walletUrl}/`);
  expect(await presentOnline(uri, present)).toEqual({ status: 200, body: {} });
  expect((await station.next('invitation', 'online')).uri).not.toBe(uri);
  expect((await station.next('check-in', 'online')).verdict).toMatchObject({ decision: 'accept', holder: 'subject' });
});

test.skipIf(!hasVectors)("Inji's real presentations get the right result through the API", async () => {
  const read = (name: string) => readVector('inji-presentations', name);
  const cases = readVectorJson('inji-presentations', 'cases.json');
  const documents = Object.entries(cases[0].documents).map(([id, name]) => readDocument(id, read(name)));
  let now = new Date();
  const extraTrust = runIssuers([readKeyFile(read('sd-jwt-root.pem'))], documents);
  const { apiUrl, apiToken, walletUrl } = await testStation({ extraTrust, clock: () => now });
  const headers = { authorization: `Bearer ${apiToken}`, 'content-type': 'application/json' };
  const ask = async (path: string, body?) =>
    (await fetch(apiUrl + path, { headers, ...(body && { method: 'POST', body: JSON.stringify(body) }) })).json();
  const fields = [{ path: ['$.type', '$.vct'], filter: { pattern: 'LifeInsuranceCredential|hiid' } }];
  const presentationDefinition = { id: 'd', input_descriptors: [{ id: 'a', constraints: { fields } }] };
  const presentation_submission = '{"id":"s","definition_id":"d","descriptor_map":[{"id":"a","path":"$"}]}';

  for (const { name, input, at, nonce, audience, expect: status } of cases) {
    now = new Date(at);
    const { requestId, transactionId } = await ask('/vp-request', {
      clientId: audience,
      nonce,
      presentationDefinition,
    });
    const form = { vp_token: read(input).toString(), presentation_submission, state: requestId };
    await postForm(`${walletUrl}/v1/verify/vp-submission/direct-post`, form);
    const { vpResultStatus } = await ask(`/vp-result/${transactionId}`);
    expect(vpResultStatus === 'SUCCESS', name).toBe(status === 'valid');
  }
});
