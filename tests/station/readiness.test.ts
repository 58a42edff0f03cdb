import { expect, test } from 'vitest';
import { testStation } from '../support/station.ts';

const base64 = (text: string) => Buffer.from(text).toString('base64');
const people = 'Name,Email,ID\nAmara Okafor,amara@example.org,1\nSam Smith,sam@example.org,\n';

async function venue(issuing = {}) {
  const host = await testStation();
  await host.call('passes.issueMany', { bytes: base64(people), photos: [], ...issuing });
  const line = async (title: string) => (await host.call('station.readiness')).find((item) => item.title === title);
  const useList = (claim: string, text = people) =>
    host.call('policy.importList', { list: 'guestList', claim, file: base64(text) });
  return { ...host, line, useList };
}

test('a station with passes of its own needs no issuer', async () => {
  const { station, line } = await venue();
  station.announce();
  expect(station.topics.latest.station).toMatchObject({ trustedIssuers: 0, hasPasses: true });
  expect(await line('Trust')).toMatchObject({ tone: 'good' });
  expect(await line('Policy')).toMatchObject({ tone: 'good' });
});

test('a guest list on a claim that the printed codes lack is found before the event begins', async () => {
  const { line, useList } = await venue({ validFrom: `${new Date().getFullYear() + 1}-06-01` });
  await useList('email');
  expect(await line('Policy')).toMatchObject({ tone: 'bad', message: expect.stringContaining('"email"') });
  await useList('name', 'Name\nSomeone Else\n');
  expect(await line('Policy')).toMatchObject({ tone: 'bad', message: expect.stringContaining('guest list') });
  await useList('name', 'Name\nSam Smith\n');
  expect(await line('Policy')).toMatchObject({ tone: 'good' });
});

test.each([
  [{ minimumAge: 18 }, /your newest passes.*18 or over/],
  [{ types: ['Ticket'] }, /your newest passes.*Ticket/],
  [{ conditions: [{ claim: 'seat', test: 'present' }] }, /your newest passes.*"seat"/],
  [{ reentry: 'reject', reentryBy: 'idNumber' }, /1 of your 2 newest passes.*"idNumber"/],
])('so is a draft with %j', async (policy, message) => {
  const { call } = await venue();
  expect((await call('station.tryPasses', { policy })).trouble.message).toMatch(message);
});

test('three visitors in a row who lack a claim are reported, until the policy changes', async () => {
  const { call, station, line } = await venue();
  const [{ codes }] = station.passes.service.register.page({}).passes;
  await call('policy.set', { policy: { conditions: [{ claim: 'seat', test: 'present' }] } });
  for (const space of ['', '\n', '\r\n']) await call('door.file', { bytes: base64(codes[0].text + space) });
  for (const pass of station.passes.service.register.page({}).passes) await call('passes.revoke', { ids: [pass.id] });
  expect((await line('Policy')).message).toMatch(/last 3 visitors.*"seat"/);
  await call('policy.set', { policy: {} });
  expect(await line('Policy')).toMatchObject({ tone: 'good' });
});

test('the released 18+ preset keeps its members, and Readiness says what it lets through', async () => {
  const { call } = await testStation();
  await call('policy.usePreset', { name: '18+' });
  expect((await call('policy.get')).policy).not.toHaveProperty('noPhoto');
  expect(await call('station.readiness')).toContainEqual(
    expect.objectContaining({ tone: 'warn', message: expect.stringContaining('no photo') }),
  );
});
