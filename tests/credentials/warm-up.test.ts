import { expect, test } from 'vitest';
import { makeSpecimens } from '../../src/credentials/threads/specimens.ts';
import { outcome, verifyAs } from './support.ts';
import { brief, testDoor } from '../door/support.ts';

test("the warm-up's specimens go through every check, and open no door", async () => {
  const { issuer, attempts } = await makeSpecimens();
  const { show } = await testDoor();
  for (const { presented, binding } of attempts) {
    expect(outcome(await verifyAs(presented, { trust: issuer, binding }))).toBe('valid');
    expect(brief(await show(presented))).toBe('reject: untrusted-issuer');
  }
});
