import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { lintel } from '../support/cli.ts';
import { siteAuthority } from '../support/issuer-site.ts';
import { scratchFolder, testStation } from '../support/station.ts';
import { testRules, testSite } from './support.ts';

// Each test starts up to ten processes, one after another.
vi.setConfig({ testTimeout: 300_000 });

/** `run('trust list')` in a folder that holds `files`, on the data folder `office` unless another is named. */
function terminal(files: Record<string, string>) {
  const cwd = scratchFolder();
  for (const [name, content] of Object.entries({ ...files, 'ca.pem': siteAuthority }))
    writeFileSync(join(cwd, name), content);
  const env = { NODE_EXTRA_CA_CERTS: 'ca.pem' };
  return { cwd, run: (words: string, data = 'office') => lintel([...words.split(' '), '--data', data], { cwd, env }) };
}

test('lintel trust adds an issuer, refreshes it, and carries it to another data folder', async () => {
  const site = await testSite();
  const { cwd, run } = terminal({ 'ticket.json': await site.credential({ fullName: 'Amara Okafor' }, { place: 4 }) });

  const unasked = await run(`trust add ${site.did}`);
  expect(unasked).toMatchObject({ code: 2, stdout: expect.stringMatching(/key +Ed25519[^]*([\dA-F]{4} ){9}/) });
  expect(unasked.stderr).toMatch(/Nothing was changed.*--yes/);
  const added = await run('trust add ticket.json --name Tickets --yes --json');
  expect(added.json()).toMatchObject({
    trusted: true,
    alreadyTrusted: false,
    issuer: { id: site.did, name: 'Tickets' },
  });

  await site.revoke([4]);
  expect(await run('trust refresh')).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('Updated the status list'),
  });
  await site.stop();
  expect(await run('trust refresh tickets')).toMatchObject({ code: 1, stdout: expect.stringContaining('is kept') });

  const { fingerprint } = (await run('trust export --out venue.pack --json')).json();
  writeFileSync(join(cwd, 'altered.pack'), readFileSync(join(cwd, 'venue.pack'), 'utf8').replace('.eyJ2', '.eyJ3'));
  const importing = (name) => run(`trust import ${name} --fingerprint ${fingerprint.replaceAll(' ', '')}`, 'door');
  expect(await importing('altered.pack')).toMatchObject({ code: 2, stderr: expect.stringContaining('altered') });
  expect((await importing('venue.pack')).code).toBe(0);
  expect((await run('verify ticket.json --json', 'door')).json().status).toBe('revoked');

  expect((await run('trust remove Tickets', 'door')).code).toBe(0);
  expect((await run('trust list --json', 'door')).json()).toEqual({ issuers: [] });
});

test('lintel policy changes a running door, and each check-in names a version that the log spells out', async () => {
  const site = await testSite();
  const ticket = await site.credential({ fullName: 'Zoë Müller', dob: '1990-01-01' });
  const { cwd, run } = terminal({
    'ticket.json': ticket,
    'guests.csv': 'Name;Table\nZOE MULLER;1\n;2',
    'typo.json': '{"reEntry":"reject"}',
  });
  const dataDir = join(cwd, 'office');
  await testRules(dataDir).add({ address: site.did, contextUrls: [site.contextUrl], statusUrls: [site.listUrl] });
  const { station, entries } = await testStation({ dataDir });
  const checkIn = async () =>
    (await station.door.checkIn({ channel: 'qr', presented: { kind: 'tokens', tokens: [ticket] } })).verdict;

  expect(await run('policy set typo.json')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('"reEntry" is not a member'),
  });
  const changed = await run('policy change minimumAge=99 reentry=reject show=face,dob --json');
  expect(changed.json()).toMatchObject({
    version: 2,
    policy: { minimumAge: 99, reentry: 'reject', show: ['face', 'dob'] },
  });
  expect((await checkIn()).reasons[0].code).toBe('under-age');

  const imported = await run('policy list import guest guests.csv --yes');
  expect(imported).toMatchObject({ code: 0, stderr: expect.stringContaining('line 3: The cell is empty.') });
  expect((await run('policy preset ticket')).stdout).toContain('guest list (1 entry)');
  expect(await run('policy try ticket.json')).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/pass +On the guest list/),
  });
  expect([(await checkIn()).decision, (await checkIn()).reasons[0].code]).toEqual(['accept', 'already-used']);

  expect(entries().flatMap(({ policyVersion }) => policyVersion ?? [])).toEqual([2, 4, 4]);
  expect(entries().find(({ details }) => details?.version === 4).details.policy).toMatchObject({
    guestList: { claim: 'name' },
  });
  expect(JSON.stringify(entries())).not.toMatch(/m.ller/i);
});
