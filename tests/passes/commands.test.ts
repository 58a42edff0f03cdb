import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { encodePng } from '../../src/media/image/codecs.ts';
import { lintel } from '../support/cli.ts';
import { sampleFace } from '../support/passes.ts';
import { scratchFolder, testStation } from '../support/station.ts';

function setUp(lines: string[]) {
  const root = scratchFolder();
  const [data, out, desk] = ['data', 'out', 'desk'].map((name) => join(root, name));
  mkdirSync(desk);
  writeFileSync(join(desk, 'people.csv'), lines.join('\r\n'));
  const run = (...words) => lintel([...words, '--data', data]);
  return {
    root,
    data,
    out,
    desk,
    run,
    issue: (...words) => run('issue', join(desk, 'people.csv'), '--out', out, ...words),
  };
}

test(
  '1,000 people issue in one run, and a bad row is named without stopping the rest',
  { timeout: 240_000 },
  async () => {
    const people = Array.from({ length: 1000 }, (_, at) => `${at},Guest ${at},1990-05-15`);
    const { issue, out, run } = setUp([
      'ID,Full Name,date_of_birth',
      ...people.toSpliced(500, 0, 'x,Bad Date,1990-02-30'),
    ]);
    const { code, stdout, stderr } = await issue('--format', 'sd-jwt');
    expect(stderr).toBe('Line 502 (Bad Date): The date of birth "1990-02-30" is not a day of the calendar.\n');
    expect([code, stdout]).toEqual([1, expect.stringContaining('Issued 1000 passes')]);
    const folders = readdirSync(out);
    expect(new Set(folders.map((folder) => readdirSync(join(out, folder)).join()))).toEqual(
      new Set(['age.png,credential.sd-jwt,identity.png']),
    );
    expect(folders).toHaveLength(1000);
    const last = join(
      out,
      folders.find((name) => name.startsWith('guest-999-')),
    );
    expect((await run('verify', join(last, 'identity.png'), '--json')).json()).toMatchObject({
      decision: 'accept',
      credentials: [{ claims: { fullName: 'Guest 999' } }],
    });
  },
);

test('what a command issues and revokes holds at a running station', async () => {
  const { issue, run, root, desk, data, out } = setUp([
    'Name;Date of Birth;Photo',
    '../../Zoë Ångström;15/05/1990;zoe.png',
    'Outside;01/02/1990;../other.png',
    'Absent;01/02/1990;absent.png',
  ]);
  for (const path of [join(desk, 'zoe.png'), join(root, 'other.png')]) writeFileSync(path, encodePng(sampleFace()));
  const { station } = await testStation({ dataDir: data });
  const { passes, failed, pdf } = (await issue('--json', '--pdf', '--dialect', 'inji')).json();
  expect(failed.map(({ message }) => message)).toEqual([
    expect.stringMatching(/is outside/),
    expect.stringMatching(/no such file/),
  ]);
  const [{ id, folder }] = passes;
  expect(folder).toBe(join(out, `zoë-ångström-${id.slice(0, 8)}`));

  const files = [pdf, ...['credential.json', 'identity.png', 'age.png'].map((name) => join(folder, name))];
  const findings = () =>
    Promise.all(files.map((path) => station.verifier.verify({ kind: 'file', bytes: readFileSync(path) })));
  expect(await findings()).toMatchObject(
    files.map(() => ({ status: 'valid', credentials: [{ proven: { face: expect.any(String) } }] })),
  );
  expect((await run('passes', 'revoke', id.slice(0, 8))).code).toBe(0);
  expect(await findings()).toMatchObject(files.map(() => ({ status: 'revoked' })));
  expect((await run('passes', 'list', '--json')).json().passes).toMatchObject([{ id, state: 'revoked' }]);
});

test('a folder that cannot be written stops the run before anything is issued', async () => {
  const { issue, out, run } = setUp(['Name', 'Ada']);
  writeFileSync(out, '');
  expect(await issue()).toMatchObject({ code: 2, stderr: expect.stringContaining('cannot be written') });
  expect((await run('passes', 'list', '--json')).json().passes).toEqual([]);
});

test('a batch goes by its first eight digits, and erasing it leaves no name on the disk of a running station', async () => {
  const { issue, run, data } = setUp(['Name', 'Ada Unmistakable']);
  await testStation({ dataDir: data });
  const { batch } = (await issue('--json')).json();
  expect((await run('passes', 'erase', '--batch', '00000000')).stderr).toContain('no batch');
  expect((await run('passes', 'erase', '--batch', batch.slice(0, 8), '--json')).json().erased).toHaveLength(1);
  for (const name of ['lintel.db', 'lintel.db-wal']) {
    expect(readFileSync(join(data, name), 'latin1').includes('unmistakable')).toBe(false);
  }
});
