import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { localTime } from '../../src/base/local-time.ts';
import { periodAround } from '../../src/policy/reentry.ts';
import { parsePolicy } from '../../src/policy/schema.ts';
import { guest, idCard, testVenue } from './support.ts';

vi.mock('../../src/credentials/threads/pool.ts', () => import('../support/inline-verifier.ts'));

const used = 'reject: already-used';

describe('the calendar', () => {
  it.each([
    ['2027-03-10T23:59', 'day', {}, '03-10 00:00', '03-11 00:00'],
    ['2027-03-11T03:59', 'day', { dayEndsAt: '04:00' }, '03-10 04:00', '03-11 04:00'],
    ['2027-03-11T04:00', 'day', { dayEndsAt: '04:00' }, '03-11 04:00', '03-12 04:00'],
    ['2027-03-14T12:00', 'week', {}, '03-08 00:00', '03-15 00:00'],
    ['2027-03-14T12:00', 'week', { weekStartsOn: 'sunday' }, '03-14 00:00', '03-21 00:00'],
    ['2027-03-15T02:00', 'week', { dayEndsAt: '04:00' }, '03-08 04:00', '03-15 04:00'],
    ['2027-01-01T01:00', 'month', { dayEndsAt: '04:00' }, '12-01 04:00', '01-01 04:00'],
    ['2028-02-29T12:00', 'month', {}, '02-01 00:00', '03-01 00:00'],
  ])('puts %s in its %s with %o', (now, per, calendar, ...expected) => {
    const { since, until } = periodAround(new Date(now), per, calendar);
    expect([since, until].map((time) => localTime(time).slice(5, 16))).toEqual(expected);
  });

  it('has a day of 23 hours when summer time begins', () => {
    vi.stubEnv('TZ', 'Europe/Berlin');
    onTestFinished(() => void vi.unstubAllEnvs());
    expect(periodAround(new Date('2027-03-28T01:30:00Z'), 'day', { dayEndsAt: '04:00' })).toEqual({
      since: new Date('2027-03-27T03:00:00Z'),
      until: new Date('2027-03-28T02:00:00Z'),
    });
  });

  it.each([{ reentryPer: 'year' }, { dayEndsAt: '4am' }, { reentryPer: 'day', reentryHours: 5 }, { capacity: 0 }])(
    'refuses %o',
    (policy) => expect(() => parsePolicy(policy)).toThrow(Object.keys(policy)[0]),
  );
});

it('serves a person once a week, whichever download they show, and says when they may come again', async () => {
  const desk = await testVenue({ reentry: 'reject', reentryBy: 'idNumber', reentryPer: 'week', dayEndsAt: '04:00' });
  desk.setTime('2027-03-09T10:00');
  expect(await desk.scan(idCard('Asha Rao', '1234 5678 9012'))).toBe('accept');
  expect(await desk.scan(idCard('Asha Rao', '999999999999'))).toBe('accept');
  desk.setTime('2027-03-15T03:59');
  const { verdict } = await desk.show(idCard('Asha Rao', '123456789012'));
  expect(verdict.reasons[0]).toEqual({ code: 'already-used', message: expect.stringContaining('2027-03-15 04:00') });
  expect(desk.screen().earlierUse.againAt).toBe(new Date('2027-03-15T04:00').toISOString());
  desk.setTime('2027-03-15T04:00');
  expect(await desk.scan(idCard('Asha Rao', '123456789012'))).toBe('accept');
  expect(JSON.stringify(desk.entries())).not.toContain('123456789012');
});

it('asks for the claim, refuses a credential without it, and keeps issuers apart', async () => {
  const desk = await testVenue({ reentry: 'reject', reentryBy: 'idNumber' });
  expect(desk.station.policy.needs().claims).toContainEqual({ names: ['idNumber'], required: true });
  expect(await desk.scan(idCard('Asha Rao'))).toBe('reject: claim-missing');
  expect(await desk.scan(idCard('Asha Rao', '42'))).toBe('accept');
  const [first, second] = [
    await desk.issue({ id: '42', fullName: 'Bo' }),
    await desk.issue({ id: '042', fullName: 'Bo' }),
  ];
  expect(await desk.scan(first.code)).toBe('accept');
  expect(await desk.scan(second.code)).toBe(used);
  expect(await desk.byName(second.id)).toBe(used);
  expect(await desk.states()).toEqual(['Bo inside']);
});

it('counts a row of the guest list as one person only where the policy says so', async () => {
  for (const [reentryByGuest, second] of [
    [true, used],
    [undefined, 'accept'],
  ]) {
    const door = await testVenue({ reentry: 'reject', reentryByGuest });
    await door.invite({ ...guest('Ana Maria Silva'), shortKey: 'ana silva' });
    expect(await door.scan(idCard('Ana Maria Silva'))).toBe('accept');
    expect(await door.scan(idCard('SILVA, Ana'))).toBe(second);
    expect(door.inside()).toBe(1);
  }
});

it('lets in as many namesakes as are listed, and keeps each on their row when another is added', async () => {
  const door = await testVenue({ reentry: 'reject', reentryByGuest: true });
  const [a, b, c] = ['a', 'b', 'c'].map((letter) => guest('Sam Smith', `${letter}@example.org`));
  await door.invite(b, c);
  expect(await door.byName('c@example.org')).toBe('accept');
  await door.invite(a, b, c);
  expect(await door.states()).toEqual(['a@example.org expected', 'b@example.org expected', 'c@example.org inside']);
  const cards = [idCard('Sam Smith'), idCard('Sam Smith'), idCard('Sam Smith')];
  for (const [card, expected] of [
    [0, 'accept'],
    [0, used],
    [1, 'accept'],
    [2, used],
  ]) {
    expect(await door.scan(cards[card])).toBe(expected);
  }
  expect(door.inside()).toBe(3);
});

it('lets someone back in after an exit scan only where the policy says so, and once', async () => {
  for (const [reentryAfterExit, back] of [
    [true, 'accept'],
    [undefined, used],
  ]) {
    const door = await testVenue({ reentry: 'reject', reentryAfterExit });
    const card = idCard('Asha Rao');
    await door.scan(card);
    await door.scanOut(card);
    expect([await door.scan(card), await door.scan(card)]).toEqual([back, used]);
  }
});

it('lets nobody leave for another who matches the same row, nor take their place in a full house', async () => {
  const door = await testVenue({ reentry: 'reject', reentryAfterExit: true });
  await door.invite(guest('Sam Smith'));
  const [stays, leaves, late] = [1, 2, 3].map(() => idCard('Sam Smith'));
  for (const card of [stays, leaves]) await door.scan(card);
  await door.scanOut(leaves);
  expect([await door.scan(stays), await door.scan(leaves)]).toEqual([used, 'accept']);
  await door.people.checkOut('Sam Smith');
  expect(await door.scan(stays)).toBe('accept');
  door.station.policy.set({ ...door.station.policy.current().policy, capacity: 1 });
  expect(await door.scan(late)).toBe('reject: at-capacity');
});

it('frees no ticket for someone who scans their ID out without having come in', async () => {
  const door = await testVenue({ reentry: 'reject', reentryAfterExit: true });
  const [owner, stranger, ticket] = ['Owner', 'Stranger', 'Ticket'].map((name) => idCard(name));
  // Another program's query, which the ID and the ticket answer together.
  async function together(card) {
    const { credentials } = await door.station.verifier.verify({ kind: 'code', bytes: Buffer.from(ticket) });
    const query = async (findings) => {
      findings.credentials.push(...credentials);
      return { answering: [[0], [1]], objections: [] };
    };
    return (await door.show(card, { query })).verdict.decision;
  }
  expect(await together(owner)).toBe('accept');
  await door.scanOut(stranger);
  expect(await together(stranger)).toBe('reject');
  await door.scanOut(owner);
  expect(await together(owner)).toBe('accept');
});
