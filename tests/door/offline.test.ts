import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { key } from '../credentials/support.ts';
import { lintel } from '../support/cli.ts';
import { map, signClaim169 } from '../support/issuers/cbor.ts';
import { signLinked, ticket } from '../support/issuers/linked-data.ts';
import { bitstringEntry, signJwtVc, signSdJwt } from '../support/issuers/tokens.ts';
import { scratchFolder } from '../support/station.ts';

/** Loaded into every thread of the command. It notes each attempt to connect or to look a name up. */
const spy = (path: string) => `
  const { appendFileSync } = require('node:fs');
  const note = (what) => appendFileSync(${JSON.stringify(path)}, what + '\\n');
  if (!require('node:worker_threads').isMainThread) note('watching');
  for (const [owner, name] of [[require('node:net').Socket.prototype, 'connect'], [require('node:dns'), 'lookup'], [globalThis, 'fetch']]) {
    owner[name] = () => { note(name); throw new Error(name); };
  }`;

test('checking a credential opens no connection, whatever addresses it names', async () => {
  let connections = 0;
  const server = createServer((socket) => socket.destroy(void connections++)).listen(0, '127.0.0.1');
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  const { port } = server.address();
  const [url, did] = [`http://127.0.0.1:${port}/`, `did:web:127.0.0.1%3A${port}`];

  const linked = await signLinked(ticket(), key);
  const credentials = [
    { ...linked, '@context': [...linked['@context'], url] },
    { ...linked, issuer: did, proof: { ...linked.proof, verificationMethod: url } },
    signSdJwt(key, {
      payload: { iss: url, vct: url, status: { status_list: { idx: 1, uri: url } } },
      header: { jku: url, x5u: url },
    }),
    signJwtVc(key, {
      vc: ticket({
        credentialStatus: { ...bitstringEntry(1), statusListCredential: url },
        credentialSubject: { face: url },
      }),
    }),
  ];
  const folder = scratchFolder();
  const [notes, spyFile, keyFile] = ['notes', 'spy.cjs', 'key.json'].map((name) => join(folder, name));
  writeFileSync(spyFile, spy(notes));
  writeFileSync(keyFile, JSON.stringify(key.jwk));
  const check = async (input) =>
    (
      await lintel(['verify', '-', '--json', '--key', keyFile], {
        input,
        env: { NODE_OPTIONS: `--require "${spyFile}"` },
      })
    ).json();

  expect((await check(JSON.stringify(credentials))).credentials.map(({ checks }) => checks.revocation)).toEqual(
    Array(4).fill('unknown'),
  );
  expect((await check(signClaim169(key, { claims: [[1, url]], unprotected: map([35, url]) }))).status).toBe('valid');
  expect([readFileSync(notes, 'utf8'), connections]).toEqual(['watching\nwatching\n', 0]);
});
