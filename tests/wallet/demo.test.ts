import { existsSync, readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { generateSigningKey } from '../../src/crypto/signing-key.ts';
import { createDemoIssuers } from '../../src/wallet/demo/issuers.ts';
import { scratchFolder, testStation } from '../support/station.ts';

const statuses = {
  valid: 'valid',
  check: 'valid',
  expired: 'expired',
  altered: 'invalid',
  revoked: 'revoked',
  'unknown-issuer': 'unknown-key',
};

test('each visitor meets the promised outcome by each channel', async () => {
  const { call, station, entries } = await testStation({ demo: true, radio: undefined });
  station.topics.subscribe(({ topic, value }) => {
    if (topic === 'door' && value.result?.decision === 'review') {
      call('door.decide', { id: value.result.id, decision: 'accept' }).catch(() => {});
    }
  });
  const promised = [];
  for (const channel of ['qr', 'online', 'bluetooth']) {
    for (const { id, expected } of station.topics.latest.demo.visitors) {
      await call('demo.send', { visitor: id, channel });
      promised.push({ channel, decision: expected, status: statuses[id], mode: 'demo' });
    }
  }
  expect(promised).toHaveLength(18);
  expect(entries().filter(({ kind }) => kind === 'check-in')).toMatchObject(promised);
});

test('visitors meet the promised outcome with an ID on a phone', async () => {
  const { call, station, entries } = await testStation({ demo: true, radio: undefined });
  const visitors = station.topics.latest.demo.visitors.filter(({ id }) => ['valid', 'altered', 'revoked'].includes(id));
  for (const { id } of visitors) await call('demo.send', { visitor: id, channel: 'mdoc' });
  const promised = visitors.map(({ id, expected }) => ({ channel: 'mdoc', decision: expected, status: statuses[id] }));
  await expect.poll(() => entries().filter(({ kind }) => kind === 'check-in')).toMatchObject(promised);
});

test("the demo leaves nothing behind, and its issuers are in no pack and no other station's trust", async () => {
  const dataDir = scratchFolder();
  const demo = await testStation({ demo: true, dataDir });
  const real = await testStation();
  const { issuers } = real.station.packs.preview(demo.station.packs.create());
  expect(issuers.map(({ name }) => name)).toEqual(['Riverside Hall']);
  await demo.close();
  expect([existsSync(demo.station.dataDir), readdirSync(dataDir)]).toEqual([false, []]);

  const { code } = await createDemoIssuers(() => new Date()).sign('valid', generateSigningKey('EdDSA').publicKey);
  expect((await real.station.verifier.verify({ kind: 'code', bytes: Buffer.from(code) })).status).toBe('unknown-key');
  await expect(real.call('demo.send', { visitor: 'valid', channel: 'qr' })).rejects.toMatchObject({ code: 'no-demo' });
});
