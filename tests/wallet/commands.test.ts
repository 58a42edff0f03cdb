import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { startVirtualAir } from '../../src/radio/virtual/air.ts';
import { topicWhere } from '../support/bluetooth.ts';
import { lintel } from '../support/cli.ts';
import { samplePerson, testIssuer } from '../support/passes.ts';
import { scratchFolder, testStation } from '../support/station.ts';

test('lintel wallet trusts a station, downloads a pass, and presents it only with consent', async () => {
  const { call, walletUrl, station, entries } = await testStation();
  const { id } = await call('passes.issue', { person: samplePerson });
  const vault = ['--wallet', join(scratchFolder(), 'wallet.json'), '--passphrase-file', '-'];
  const wallet = (...words) => lintel(['wallet', ...words, ...vault], { input: 'open sesame\n' });

  expect((await wallet('trust-issuer', walletUrl, '--name', 'Hall A')).stdout).toMatch(/key [\dA-F]{4} /);
  const { uri, deskCode } = await call('passes.offer', { id, format: 'sd-jwt', flow: 'sign-in' });
  expect((await wallet('download', uri, '--desk-code', deskCode)).stdout).toContain(
    'VenuePass (sd-jwt) from Hall A: Amara Okafor',
  );
  const present = async (...words) => (await wallet('present', await station.online.localInvitation(), ...words)).code;
  expect([await present(), await present('--yes')]).toEqual([1, 0]);
  expect(entries().filter(({ kind }) => kind === 'check-in')).toMatchObject([
    { decision: 'reject' },
    { decision: 'accept', holder: 'subject' },
  ]);
});

test("lintel wallet share URI FILE ends with the door's decision", async () => {
  const air = await startVirtualAir();
  onTestFinished(() => air.close());
  const venue = testIssuer();
  const { station } = await testStation({ radio: air.spec, extraTrust: [venue.trusted()] });
  const good = JSON.stringify(await venue.credential(await venue.pass(), 'ldp_vc'));
  const path = join(scratchFolder(), 'credential.json');
  let scanned;
  async function share(content, ...words) {
    writeFileSync(path, content);
    scanned = (await topicWhere(station, 'bluetooth', ({ uri }) => uri && uri !== scanned)).uri;
    return lintel(['wallet', 'share', scanned, path, '--radio', air.spec, ...words]);
  }
  expect(await share(`\uFEFF${good}\r\n`)).toMatchObject({ code: 0, stdout: 'Accepted\n' });
  expect(await share(good.replace('Amara', 'Amira'), '--platform', 'ios')).toMatchObject({
    code: 1,
    stdout: 'Rejected\n',
  });
});
