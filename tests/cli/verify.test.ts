import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import QRCode from 'qrcode';
import { expect, test } from 'vitest';
import { key } from '../credentials/support.ts';
import { lintel } from '../support/cli.ts';
import { map, signClaim169 } from '../support/issuers/cbor.ts';
import { issuerId, newKey, person } from '../support/issuers/keys.ts';
import { signLinked, ticket, townContext } from '../support/issuers/linked-data.ts';
import { bindSdJwt, signSdJwt } from '../support/issuers/tokens.ts';
import { scratchFolder } from '../support/station.ts';

function files(contents) {
  const cwd = scratchFolder();
  for (const [name, content] of Object.entries({ 'key.json': key.jwk, ...contents })) {
    writeFileSync(join(cwd, name), content.constructor === Object ? JSON.stringify(content) : content);
  }
  const stationData = join(cwd, 'station');
  return {
    stationData,
    verify: (...words) => lintel(['verify', ...words], { cwd, env: { LINTEL_DATA: stationData } }),
  };
}

test('exits with 0, 1 or 3 by the decision, and touches no station', async () => {
  const { verify, stationData } = files({
    'code.png': await QRCode.toBuffer(signClaim169(key)),
    'policy.json': { faceCheck: true },
  });
  const accepted = await verify('code.png', '--key', 'key.json', '--json');
  expect([accepted.code, accepted.json()]).toMatchObject([
    0,
    { decision: 'accept', holder: 'none', credentials: [{ claims: person }] },
  ]);
  expect(Object.keys(accepted.json().credentials[0]).sort()).toEqual([
    'checks',
    'claims',
    'format',
    'issuer',
    'types',
    'unsigned',
  ]);
  expect(await verify('code.png', '--key', 'key.json', '--at', '2095-01-01')).toMatchObject({
    code: 1,
    stdout: expect.stringContaining('expired on'),
  });
  expect((await verify('code.png', '--key', 'key.json', '--policy', 'policy.json')).code).toBe(3);
  expect(existsSync(stationData)).toBe(false);
});

test('takes documents, and the request that a presentation must answer', async () => {
  const holder = newKey();
  const { verify } = files({
    'ticket.json': await signLinked(ticket(), key),
    'did.json': {
      id: issuerId,
      verificationMethod: [{ id: '#key', publicKeyJwk: key.jwk }],
      assertionMethod: ['#key'],
    },
    'context.json': townContext.document,
    'token.txt': bindSdJwt(signSdJwt(key, { holder }), holder, { nonce: 'a=', audience: 'door' }),
  });
  const documents = ['--document', `${issuerId}=did.json`, '--document', `${townContext.url}=context.json`, '--json'];
  expect((await verify('ticket.json', ...documents)).json().status).toBe('valid');
  expect((await verify('token.txt', ...documents, '--nonce', 'a=', '--audience', 'door')).json().holder).toBe(
    'subject',
  );
});

test('a claim cannot drive the terminal', async () => {
  const { verify } = files({
    'code.txt': signClaim169(key, { attributes: map(['\u001b[2J', '\u009b31m\u202e']), claims: [[1, 'a\nAccepted']] }),
  });
  const { stdout } = await verify('code.txt', '--key', 'key.json');
  expect(['\u001b', '\u009b', '\u202e', '\nAccepted'].filter((text) => stdout.includes(text))).toEqual([]);
});

test('misuse exits with 2 and names the cause', async () => {
  const { verify } = files({
    'code.txt': 'x',
    'private.pem': key.privateKey.export({ format: 'pem', type: 'pkcs8' }),
    'policy.json': { rentry: 'reject' },
  });
  const cases = [
    [['missing.txt'], 'no such file'],
    [['code.txt', '--at', 'tomorrow'], '--at'],
    [['code.txt', '--key', 'private.pem'], 'private.pem: This is a private key'],
    [['code.txt', '--document', 'key.json'], 'ID=FILE'],
    [['code.txt', '--policy', 'policy.json'], 'rentry'],
  ];
  for (const [words, cause] of cases)
    expect(await verify(...words)).toMatchObject({ code: 2, stdout: '', stderr: expect.stringContaining(cause) });
});
