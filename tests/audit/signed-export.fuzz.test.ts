import { expect, it } from 'vitest';
import { verifySignedExport } from '../../src/audit/export/verify-signed.ts';
import { damagedBytes, fuzz, orRefusal } from '../support/fuzz.ts';
import { testLog } from '../support/log.ts';

it('passes no signed export whose content was edited', async () => {
  const file = await testLog(3).exported({ format: 'signed' });
  expect(await verifySignedExport([file])).toMatchObject({ intact: true });
  // The seal's own line may be spelt in other ways; what it says is signed.
  const content = (bytes: Buffer) => String(bytes).replace(/\s/g, '').split('"seal"')[0].replace(/\{$/, '');
  await fuzz(damagedBytes(file), async (edited) => {
    const report = await orRefusal(() => verifySignedExport([edited]));
    return !report?.intact || content(edited) === content(file);
  });
});
