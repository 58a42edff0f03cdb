import { parse } from 'csv-parse/sync';
import { strFromU8, unzipSync } from 'fflate';
import { describe, expect, it, vi } from 'vitest';
import { exportAttendance } from '../../src/people/export.ts';
import { search, searchTextOf } from '../../src/people/search.ts';
import { matchKey } from '../../src/policy/match-key.ts';
import { openRetention } from '../../src/retention/retention.ts';
import { guest, idCard, testVenue } from './support.ts';

vi.mock('../../src/credentials/threads/pool.ts', () => import('../support/inline-verifier.ts'));

const used = 'reject: already-used';
const stored = (door) => door.station.db.prepare("SELECT * FROM movements WHERE person <> ''").all();

describe('the search', () => {
  const people = [
    ['Samantha Smithers', 'S-1042'],
    ['Sam Smith', '1234 5678', 'sam.smith+conf@example.org'],
    ["Siobhán O'Brien"],
    ['Anne-Marie Müller', '00731'],
    ['محمد الأحمد'],
    ['王小明'],
  ].map((it) => ({ name: it[0], text: searchTextOf(...it) }));

  it.each([
    ['Smith, Sam', 1, 0],
    ['siobhan o’brien', 2],
    ['obrien', 2],
    ['annemarie', 3],
    ['MUELLER', 3],
    ['muller anne', 3],
    ['731', 3],
    ['s1042', 0],
    ['12345678', 1],
    ['Sam.Smith+conf@', 1],
    ['الاحمد', 4],
    ['小明', 5],
    [' % '],
  ])('finds %s', async (typed, ...expected) => {
    expect((await search(people, typed)).found).toEqual(expected.map((at) => people[at]));
  });
});

it('counts people and not scans, and starts again on day two', async () => {
  const door = await testVenue({ reentryPer: 'day' });
  const ada = await door.issue({ fullName: 'Ada' }, { ticketType: 'Speaker' });
  await door.issue({ fullName: 'Bo' }, { ticketType: 'Student' });
  door.setTime('2027-03-09T10:00');
  for (const code of [ada.code, ada.code, idCard('A Stranger')]) await door.scan(code);
  expect(await door.call('people.list')).toMatchObject({
    inside: 2,
    people: [
      { id: ada.id, state: 'inside' },
      { name: 'Bo', state: 'expected' },
    ],
    tickets: [
      { ticketType: 'Speaker', inside: 1 },
      { ticketType: 'Student', expected: 1 },
    ],
  });
  await vi.waitFor(() => expect(door.station.topics.latest.people.inside).toBe(2), 5000);
  door.setTime('2027-03-10T09:00');
  expect([door.inside(), await door.states()]).toEqual([0, ['Ada expected', 'Bo expected']]);
});

it('lists someone who has a pass and is a guest once', async () => {
  const door = await testVenue();
  await door.invite(guest('Ada Byron', 'ada@example.org'));
  const pass = await door.issue({ fullName: 'Ada Byron' });
  await door.scan(idCard('Ada Byron'));
  await door.scan(pass.code);
  expect([door.inside(), await door.states()]).toEqual([1, ['ada@example.org inside']]);
});

it('takes no exit for an arrival, also after the day has ended', async () => {
  const door = await testVenue({ reentryPer: 'day', dayEndsAt: '04:00' });
  const [ada, bo] = [await door.issue({ fullName: 'Ada' }), await door.issue({ fullName: 'Bo' })];
  door.setTime('2027-03-10T03:00');
  await door.scan(ada.code);
  await door.scanOut(bo.code);
  expect(await door.states()).toEqual(['Ada inside', 'Bo expected']);
  door.setTime('2027-03-10T04:30');
  await door.scanOut(ada.code);
  expect((await door.call('people.list')).people).toMatchObject([{ state: 'expected' }, { state: 'expected' }]);
  expect((await door.people.search('ada', 1)).people).toMatchObject([{ state: 'expected' }]);
  await door.scan(bo.code);
  await door.scanOut(bo.code);
  expect(await door.states()).toEqual(['Ada expected', 'Bo left']);
});

describe('a check-in by name', () => {
  it("warns that a guest's pass has been revoked, until they have another", async () => {
    const door = await testVenue();
    await door.invite(guest('Ada Byron'));
    const pass = await door.issue({ fullName: 'Ada Byron' });
    await door.states();
    door.station.passes.service.revoke([pass.id]);
    expect([await door.byName('Ada Byron'), door.inside()]).toEqual(['review: revoked', 0]);
    await door.issue({ fullName: 'Ada Byron' });
    expect(await door.byName('Ada Byron')).toBe('accept');
  });

  it("looks on the block list for the address in a pass holder's row", async () => {
    const door = await testVenue();
    await door.invite(guest('Mal Ory', 'mal@example.org'));
    const pass = await door.issue({ fullName: 'Mal Ory' });
    door.station.policy.setList('blockList', 'email', ['mal@example.org']);
    expect(await door.byName(pass.id, true)).toBe('reject: on-block-list');
  });

  it('from the console names nobody on an unattended door', async () => {
    const door = await testVenue();
    const { id } = await door.issue({ fullName: 'Ada Byron' });
    await door.call('people.checkIn', { id });
    expect(door.screen().name).toBe('Ada Byron');
    door.station.preferences.change({ attended: false });
    expect(await door.call('people.checkIn', { id })).toMatchObject({ decision: 'accept' });
    expect(JSON.stringify(door.station.topics.latest)).not.toContain('Byron');
  });

  it('uses up the pass or the row, and an undo gives it back', async () => {
    const door = await testVenue({ reentry: 'reject' });
    const pass = await door.issue({ fullName: 'Ada Byron' });
    await door.invite(guest('Ada Byron'), guest('Bo Chen'));
    for (const [name, code] of [
      ['Ada Byron', pass.code],
      ['Bo Chen', idCard('Bo Chen')],
    ]) {
      expect([await door.byName(name), await door.scan(code), await door.byName(name)]).toEqual(['accept', used, used]);
      expect(await door.people.undo(name)).toMatchObject({ state: 'expected' });
      expect([await door.scan(code), await door.byName(name)]).toEqual(['accept', used]);
    }
    expect((await door.station.audit.today()).counts.accept).toBe(2);
    expect(door.entries()).toContainEqual(expect.objectContaining({ channel: 'name', decision: 'accept' }));
    expect(JSON.stringify([door.entries(), stored(door)])).not.toMatch(/Byron|Chen/i);
  });

  it('obeys the block list, the conditions and revocation, even when confirmed', async () => {
    const door = await testVenue({ conditions: [{ claim: 'ticketType', test: 'is', value: 'VIP' }] });
    await door.invite(guest('Mal Ory', '', 'VIP'), guest('Bo Chen', '', 'Student'), guest('Ada', '', 'VIP'));
    door.station.policy.setList('blockList', 'name', [matchKey('Ory, Mal')]);
    const pass = await door.issue({ fullName: 'Ada' }, { ticketType: 'VIP' });
    door.station.passes.service.revoke([pass.id]);
    expect(await door.byName('Mal Ory', true)).toBe('reject: on-block-list');
    expect(await door.byName('Bo Chen', true)).toBe('reject: condition-failed');
    expect(await door.byName(pass.id, true)).toBe('reject: revoked');
    expect(door.inside()).toBe(0);
  });

  it('leaves to the attendant what only a credential could have shown', async () => {
    const door = await testVenue({ minimumAge: 18 });
    await door.invite(guest('Bo Chen'));
    expect([await door.byName('Bo Chen'), door.inside()]).toEqual(['review: age-unknown', 0]);
    expect([await door.byName('Bo Chen', true), door.inside()]).toEqual(['accept', 1]);
  });

  it('needs the PIN unless the operator waives it, and an attendant in any case', async () => {
    const door = await testVenue();
    const { id } = await door.issue({ fullName: 'Ada' });
    const calls = Object.entries({
      'door.findPeople': { search: 'ada' },
      'door.checkInPerson': { id },
      'door.checkOutPerson': { id },
      'door.undoPerson': { id },
      'door.undo': { id },
      'door.setDirection': { direction: 'out' },
    });
    const expectRefused = async (text) => {
      for (const call of calls) await expect(door.call(...call)).rejects.toThrow(text);
    };
    door.station.lock.setPin('1234');
    door.station.lock.lock();
    await expectRefused('PIN');
    door.station.lock.unlock('1234');
    await door.call('people.change', { needsPin: false });
    door.station.lock.lock();
    expect(await door.call(...calls[0])).toMatchObject({ people: [{ id }] });
    await expect(door.call('people.list')).rejects.toThrow('PIN');
    door.station.preferences.change({ attended: false });
    await expectRefused('unattended');
  });
});

it('an undo leaves the use before it in force', async () => {
  const door = await testVenue({ reentry: 'reject' });
  const card = idCard('A Stranger');
  await door.scan(card);
  const { id } = await door.show(card);
  await door.call('door.override', { id, reason: 'A mistake' });
  await door.call('door.undo', { id });
  expect([await door.scan(card), door.inside()]).toEqual([used, 1]);
  await expect(door.call('door.undo', { id })).rejects.toThrow('nothing to undo');
});

it('stops at the capacity, also for those who come at once or wait for the attendant, and uses up nothing', async () => {
  const door = await testVenue({ capacity: 2, reentry: 'reject' });
  const cards = ['A', 'B', 'C'].map((name) => idCard(name));
  expect(await Promise.all(cards.map(door.scan))).toEqual(['accept', 'accept', 'reject: at-capacity']);
  await door.scanOut(cards[0]);
  door.station.policy.set({ ...door.station.policy.current().policy, faceCheck: true });
  const waiting = [await door.show(cards[2]), await door.show(idCard('D'))];
  for (const { id } of waiting) await door.station.door.decide(id, 'accept');
  expect(await Promise.all(waiting.map(({ settled }) => settled))).toEqual(['accept', 'reject']);
  expect([await door.call('people.checkAllOut'), door.inside()]).toEqual([{ count: 2 }, 0]);
});

it('never tells a program that an exit is an acceptance', async () => {
  const door = await testVenue({ minimumAge: 18 });
  const card = idCard('No Age');
  const exit = await door.scanOut(card);
  expect(door.screen().exit).toEqual({ wasInside: false });
  expect(exit.event.verdict.decision).toBe('reject');
  expect(door.events.at(-1)).toEqual({ event: 'check-out', id: exit.id });
  await door.call('people.change', { direction: 'out' });
  expect((await door.show(card, { details: { api: 'door' } })).verdict.decision).toBe('reject');
  expect(await door.scan('not a credential')).toMatch('reject');
  expect(stored(door)).toHaveLength(1);
});

it('counts nobody in a rehearsal', async () => {
  const door = await testVenue({ capacity: 1 });
  door.station.door.rehearse(true);
  expect([await door.scan(idCard('A')), await door.scan(idCard('B')), door.inside()]).toEqual(['accept', 'accept', 0]);
});

it('exports each day that a person came, and keeps their text as text', async () => {
  const door = await testVenue({ reentryPer: 'day', dayEndsAt: '04:00' });
  const name = '=1+1 <Zoë> & "Co"';
  const { code } = await door.issue({ fullName: name, id: '007' });
  for (const time of ['2027-03-10T01:00', '2027-03-10T09:00']) {
    door.setTime(time);
    await door.scan(code);
  }
  const file = async (format) => {
    const { content } = await exportAttendance(door.people, { format }, 'North');
    return Buffer.concat((await Array.fromAsync(content())).map((chunk) => Buffer.from(chunk)));
  };
  expect(parse(await file('csv'), { columns: true, bom: true })).toMatchObject([
    { name: `'${name}`, number: '007', state: 'inside', entries: '2', days: '2027-03-09 2027-03-10', door: 'North' },
  ]);
  const sheet = strFromU8(unzipSync(await file('xlsx'))['xl/worksheets/sheet1.xml']);
  expect(sheet).toContain('t="inlineStr"><is><t xml:space="preserve">=1+1 &#60;Zoë&#62; &#38; &#34;Co&#34;<');
  expect(door.entries().at(-1)).toMatchObject({ action: 'attendance-exported' });
});

it('forgets movements with an erased pass, and the rest when retention ends', async () => {
  const door = await testVenue({ reentry: 'reject', reentryBy: 'id' });
  const pass = await door.issue({ fullName: 'Ada', id: '1' });
  await door.scan(pass.code);
  await door.scan(idCard('A Stranger', '2'));
  door.station.passes.service.erase([pass.id]);
  await vi.waitFor(() => expect(stored(door)).toHaveLength(1), 5000);
  expect([door.inside(), await door.people.search('ada', 5)]).toEqual([1, { people: [], total: 0 }]);
  door.setTime('2030-01-01T12:00');
  await openRetention(door.station).apply();
  expect([stored(door), door.station.db.prepare('SELECT * FROM head_counts').all()]).toEqual([[], []]);
  expect(await door.scan(idCard('A Stranger', '2'))).toBe(used);
});
