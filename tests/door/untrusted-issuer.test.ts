import { expect, test, vi } from 'vitest';
import { newKey } from '../support/issuers/keys.ts';
import { signSdJwt } from '../support/issuers/tokens.ts';
import { testStation } from '../support/station.ts';

vi.mock('../../src/credentials/threads/pool.ts', () => import('../support/inline-verifier.ts'));

test('a rejected credential is held for the operator only if it is set aside while on screen', async () => {
  const { station, call } = await testStation();
  const key = newKey();
  const tokens = [signSdJwt(key, { payload: { iss: key.did } })];
  const present = () => station.door.checkIn({ channel: 'qr', presented: { kind: 'tokens', tokens } });

  const gone = await present();
  await call('door.dismiss', { id: gone.id });
  await expect(call('door.setIssuerAside', { id: gone.id })).rejects.toThrow('left the screen');
  await expect(call('trust.gatherRejected')).rejects.toThrow('no longer held');

  const { id } = await present();
  await call('door.setIssuerAside', { id });
  await call('door.dismiss', { id });
  const { draft, ...found } = await call('trust.gatherRejected');
  expect([found.issuer.id, found.sample.verifies, station.trust.count()]).toEqual([key.did, true, 0]);
  await call('trust.add', { draft });
  await call('trust.forgetRejected');
  expect((await call('trust.list')).rejectedIssuer).toBeUndefined();
  expect((await present()).verdict.status).toBe('valid');
});
