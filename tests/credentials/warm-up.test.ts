import { Worker } from 'node:worker_threads';
import { expect, onTestFinished, test, vi } from 'vitest';
import { createVerifier } from '../../src/credentials/threads/pool.ts';
import { makeSpecimens } from '../../src/credentials/threads/specimens.ts';
import { outcome, town, verifyAs } from './support.ts';
import { brief, newCode, testDoor } from '../door/support.ts';

test("the warm-up's specimens go through every check, and open no door", async () => {
  const { issuer, attempts } = await makeSpecimens();
  const { show } = await testDoor();
  for (const { presented, binding } of attempts) {
    expect(outcome(await verifyAs(presented, { trust: issuer, binding }))).toBe('valid');
    expect(brief(await show(presented))).toBe('reject: untrusted-issuer');
  }
});

test('a change of trust reaches the thread before the next visitor does, and only once', async () => {
  let trust = [town()];
  const verifier = createVerifier(
    () => trust,
    () => new Date(),
  );
  const posted = vi.spyOn(Worker.prototype, 'postMessage');
  onTestFinished(() => verifier.close().then(() => posted.mockRestore()));
  const scan = async () => outcome(await verifier.verify({ kind: 'code', bytes: Buffer.from(newCode()) }));
  expect(await scan()).toBe('valid');

  trust = [];
  verifier.warmUp();
  verifier.warmUp();
  expect(await scan()).toBe('unknown-key: untrusted-issuer');
  verifier.warmUp();
  await scan();
  const warmUps = posted.mock.calls.filter(([{ name }]) => name === 'warmUp');
  expect(warmUps).toEqual([[{ name: 'warmUp', input: { issuers: [] } }]]);
});
