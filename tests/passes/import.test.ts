import { execFileSync } from 'node:child_process';
import { buffer } from 'node:stream/consumers';
import { parse } from 'csv-parse/sync';
import { unzipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { zipOf } from '../../src/passes/files.ts';
import { credentialFormats, signCredential } from '../../src/passes/issuer/credential.ts';
import { passSheet } from '../../src/passes/sheet.ts';
import { parsePolicy } from '../../src/policy/schema.ts';
import { lintel } from '../support/cli.ts';
import { testIssuer } from '../support/passes.ts';
import { scratchFolder, testStation } from '../support/station.ts';

async function venue(options = {}) {
  const { station, call } = await testStation(options);
  const { service } = station.passes;
  const issue = (csv: string, more = {}) =>
    call('passes.issueMany', { bytes: Buffer.from(csv).toString('base64'), ...more });
  const passes = () => service.register.after(0, 100).map(({ pass }) => pass);

  /** What the door says to the pass's first code, and to it in each credential format. */
  async function outcomes(pass) {
    const tokens = await Promise.all(credentialFormats.map((format) => signCredential(service.issuer(), pass, format)));
    const forms = [
      { kind: 'code', bytes: Buffer.from(pass.codes[0].text) },
      ...tokens.map((token) => ({ kind: 'tokens', tokens: [token] })),
    ];
    const judged = await Promise.all(
      forms.map(async (form) => station.policy.judge(await station.verifier.verify(form))),
    );
    return [
      ...new Set(
        judged.map(({ verdict, shown }) => `${verdict.decision} ${verdict.status} ${JSON.stringify(shown.claims)}`),
      ),
    ];
  }
  return { station, call, service, issue, passes, outcomes };
}

const textOf = (pdf: Uint8Array) => execFileSync('pdftotext', ['-raw', '-', '-'], { input: pdf }).toString();

describe('a second import', () => {
  test.each([
    ['a name as it is typed again', 'Name\nZoë Roe', 'Name\n"ROE, Zoe"\nBo Li', [2]],
    ['a second ticket under one name', 'Name\nBo Li', 'Name\nBo Li\nBo Li', [2]],
    ['a namesake', 'Name,Email\nBo Li,a@x.org', 'Name,Email\nBo Li,b@x.org\nBo Li,A@x.org', [3]],
    ['a family with one address', 'Name,Email\nBo Li,a@x.org', 'Name,Email\nAn Li,a@x.org', []],
    ['a corrected name', 'Name,ID\nBo Lee,007', 'Name,ID\nBo Li,7', [2]],
    ['a namesake with another ID', 'Name,ID\nBo Li,7', 'Name,ID\nBo Li,8', []],
  ])('%s', async (_, first, second, skipped) => {
    const { issue } = await venue();
    await issue(first);
    expect((await issue(second, { onlyNew: true })).skipped.map(({ line }) => line)).toEqual(skipped);
  });

  test('a row that is taken both times gets one pass', async () => {
    const { issue } = await venue();
    const run = () => issue('Name,Status\nBo Li,Pending', { onlyNew: true, take: [2] });
    expect([(await run()).issued, (await run()).issued]).toEqual([1, 0]);
  });

  test('does not undo a revocation, but serves the next event', async () => {
    const { issue, call } = await venue();
    const june = { onlyNew: true, validFrom: '2031-06-01', validUntil: '2031-06-02' };
    await call('passes.revokeBatch', { batch: (await issue('Name\nBo Li', june)).batch });
    expect(await issue('Name\nBo Li', june)).toMatchObject({
      issued: 0,
      skipped: [{ message: expect.stringMatching(/revoked/) }],
    });
    expect(await issue('Name\nBo Li', { ...june, validFrom: '2031-06-03', validUntil: '2031-06-03' })).toMatchObject({
      issued: 1,
    });
  });

  test('warns at the command line, unless only the new are asked for', async () => {
    const [data, out] = [scratchFolder(), scratchFolder()];
    const run = (input, ...words) => lintel(['issue', '-', '--data', data, '--out', out, ...words], { input });
    await run('Name\nBo Li');
    const again = await run('Name\nBo Li\nAn Li', '--only-new', '--json');
    expect([again.code, again.json()]).toMatchObject([0, { passes: [{ name: 'An Li' }], skipped: [{ line: 2 }] }]);
    expect(await run('Name\nBo Li')).toMatchObject({
      code: 0,
      stderr: expect.stringMatching(/already had a pass.*--only-new/),
    });
  });
});

test('a row that is taken after all is signed without what was in doubt', async () => {
  const { issue, passes } = await venue();
  await issue('Name,ID,DOB,Photo\nBo Li,1.2E+17,1990-02-30,gone.png', { take: [2] });
  expect(passes().map(({ person }) => person)).toEqual([{ fullName: 'Bo Li' }]);
});

test('extra columns are signed, ruled on and shown in every form, and stay out of the age code', async () => {
  const conditions = [{ claim: 'ticketType', test: 'is', value: 'VIP' }];
  const { station, issue, passes, outcomes } = await venue({
    policy: parsePolicy({ conditions, show: ['table', 'diet'] }),
  });
  await issue('Name,DOB,Ticket Type,Table,Diet\nBo Li,1990-05-15,VIP,T4,Vegan\nAn Li,,Day,T5,', { extras: ['Table'] });
  const [vip, day] = passes();
  expect(await outcomes(vip)).toEqual([expect.stringMatching(/^accept valid (?!.*Vegan).*T4/)]);
  expect(await outcomes(day)).toEqual([expect.stringMatching(/^reject valid/)]);
  const age = await station.verifier.verify({ kind: 'code', bytes: Buffer.from(vip.codes[1].text) });
  expect(Object.keys(age.credentials[0].claims)).toEqual(['dateOfBirth']);
});

test('an event pass is valid in every form from its first day to the end of its last', async () => {
  let now = new Date();
  const day = (ahead: number, hour: number) => new Date(new Date().getFullYear() + 1, 2, 14 + ahead, hour);
  const year = day(0, 0).getFullYear();
  const { issue, passes, outcomes, service } = await venue({ clock: () => now });
  await issue('Name\nBo Li', { validFrom: `${year}-03-14`, validUntil: `${year}-03-15` });
  await expect(issue('Name\nBo Li', { validUntil: '2020-01-01' })).rejects.toThrow(/expired already/);
  const found = [];
  for (now of [day(-1, 23), day(0, 0), day(1, 23), day(2, 1)]) {
    service.publish();
    found.push(...(await outcomes(passes()[0])).map((outcome) => outcome.split(' ')[1]));
  }
  expect(found).toEqual(['not-yet-valid', 'valid', 'valid', 'expired']);
});

test.each([
  'María del Rosario Cayetana Paloma Alfonsa Victoria Eugenia Fernanda Teresa de Silva y Fitz-James Stuart',
  'Wolfeschlegelsteinhausenbergerdorffwelchevoralternwarengewissenhaft',
])('no name is cut off in print: %s', async (fullName) => {
  const pass = await testIssuer().pass({ person: { fullName, id: '7' } });
  const text = textOf(await buffer(passSheet([pass], 'Hall A')));
  expect(text.replace(/\s/g, '')).toContain(fullName.replace(/\s/g, ''));
});

test('the ZIP has a PDF for each person, and a table in which no cell is a formula', async () => {
  const { issue, passes, service } = await venue();
  await issue('Name,Email,Ticket type\nZoë Roe,z@x.org,VIP\n=Bo/../Li(),b@x.org,Day;=1+1');
  const files = unzipSync(
    await buffer(
      zipOf(
        service,
        passes().map(({ id }) => id),
      )(),
    ),
  );
  const rows = parse(Buffer.from(files['mail-merge.csv']), { columns: true, bom: true });
  expect(rows).toMatchObject([
    { Name: 'Zoë Roe', Email: 'z@x.org', 'Ticket type': 'VIP' },
    // A spreadsheet that splits on semicolons starts a cell after this one.
    { Name: "'=Bo/../Li()", 'Ticket type': "Day;'=1+1", Attachment: expect.stringMatching(/^bo-li-\w{8}\.pdf$/) },
  ]);
  expect(textOf(files[rows[0].Attachment])).toMatch(/VIP\s+Zoë Roe/);
  expect(Object.keys(files)).toHaveLength(3);
});
