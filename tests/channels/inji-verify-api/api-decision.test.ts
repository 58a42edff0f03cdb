// No result of the API is more lenient than the door, and each success is a use.
import { describe, expect, onTestFinished, test } from 'vitest';
import { parsePolicy } from '../../../src/policy/schema.ts';
import { person } from '../../support/issuers/keys.ts';
import { ticket2 } from '../../support/issuers/linked-data.ts';
import { apiDoor } from './api-door.ts';
import { codesOf } from '../online/support.ts';
import { linkedTicket, selectiveTicket, statusEntry, town, unlisted } from '../town.ts';

const descriptorOf = (type: string) => ({
  id: type,
  constraints: { fields: [{ path: ['$.type', '$.vct'], filter: { type: 'string', pattern: `^${type}$` } }] },
});

async function doorWith(policy) {
  const door = await apiDoor({ extraTrust: [town], policy: parsePolicy(policy) });
  /** Asks for one credential of each type, and answers with `present`. */
  async function show(types: string[], present) {
    const request = await door.open({
      presentationDefinition: { id: 'd', input_descriptors: types.map(descriptorOf) },
    });
    expect((await request.send(await present(request))).status).toBe(200);
    return request;
  }
  const outcome = () => [door.last().decision, ...codesOf(door.last())].join(' ');
  const single = async (credential, options) =>
    (await door.ask('/v2/vc-verification', { verifiableCredential: JSON.stringify(credential), ...options })).body;
  return { ...door, show, outcome, single };
}

const together =
  (...visitors) =>
  (request) =>
    Promise.all(visitors.map(({ present }) => present(request)));
const successes = ({ body }) => [body, ...body.credentialResults].map((result) => result.allChecksSuccessful);

describe('of several credentials', () => {
  const strict = { unprovenHolder: 'reject', reentry: 'reject' };

  test("one's own ticket does not carry a copy of somebody else's", async () => {
    const { show, outcome } = await doorWith(strict);
    const [own, vip] = [await linkedTicket('Ticket'), await linkedTicket('VipTicket')];
    for (const types of [['VipTicket'], ['Ticket', 'VipTicket']]) {
      const request = await show(types, (asked) => own.present(asked, [own.credential, vip.credential]));
      expect(outcome()).toBe('reject holder-unproven');
      expect(successes(await request.v2())).toEqual([false, false, false]);
    }
  });

  test('all that answer are used up, and an earlier use of any one refuses them all', async () => {
    const { show, outcome } = await doorWith(strict);
    const [plain, fresh, vip] = ['Ticket', 'Ticket', 'VipTicket'].map((vct) => selectiveTicket(person, { vct }));
    const request = await show(['Ticket', 'VipTicket'], together(plain, vip, vip));
    expect(successes(await request.v2())).toEqual([true, true, true, true]);
    for (const [types, present] of [
      [['Ticket'], plain.present],
      [['VipTicket'], together(fresh, vip)],
      [['Ticket', 'VipTicket'], together(fresh, vip)],
    ]) {
      await show(types, present);
      expect(outcome()).toBe('reject already-used');
    }
    await show(['Ticket'], fresh.present);
    expect(outcome()).toBe('accept');
  });

  test('a use of one at another door claims none of them at the hub', async () => {
    const { show, outcome, station } = await doorWith(strict);
    const asked = [];
    station.door.shareAdmissions({
      pseudonym: () => undefined,
      async consult({ checkInId }, intent) {
        asked.push(intent);
        return { state: 'connected', earlier: checkInId.endsWith('/1') ? { at: '2020-01-01T00:00:00Z' } : undefined };
      },
    });
    onTestFinished(() => station.door.shareAdmissions(undefined));
    await show(['Ticket', 'VipTicket'], together(selectiveTicket(), selectiveTicket(person, { vct: 'VipTicket' })));
    expect([outcome(), asked]).toEqual(['reject already-used', ['look', 'look']]);
  });

  test('one that came unasked meets no rule, is not used up, and is no part of the success', async () => {
    const { show, outcome } = await doorWith({ ...strict, minimumAge: 18 });
    const vipOf = (dateOfBirth: string) => selectiveTicket({ dateOfBirth }, { vct: 'VipTicket' });
    const adult = selectiveTicket();
    await show(['VipTicket'], together(adult, vipOf('2020-01-01')));
    expect(outcome()).toBe('reject under-age');
    const vip = vipOf('1990-01-01');
    const request = await show(['VipTicket'], together(adult, vip));
    expect((await request.v1()).body.vcResults).toEqual([
      { vc: expect.stringContaining(vip.credential), verificationStatus: 'SUCCESS' },
    ]);
    await show(['Ticket'], adult.present);
    expect(outcome()).toBe('accept');
  });

  test('a ticket beside an ID need not show an age, but must not show the wrong one', async () => {
    const { show, outcome } = await doorWith({ minimumAge: 18 });
    const id = selectiveTicket(person, { vct: 'Id' });
    await show(['Ticket', 'Id'], together(selectiveTicket({ seat: 'A1' }), id));
    expect(outcome()).toBe('accept');
    await show(['Ticket', 'Id'], together(selectiveTicket({ dateOfBirth: '2020-01-01' }), id));
    expect(outcome()).toBe('reject under-age');
  });

  test.each([
    ['an age', { minimumAge: 18 }, 'age-unknown'],
    ['a guest list', { guestList: { claim: 'name' } }, 'claim-missing'],
    ['a block list', { blockList: { claim: 'name' } }, 'claim-missing'],
  ])('a second ticket does not get past %s by withholding the claim', async (_, policy, code) => {
    const { show, outcome, station } = await doorWith(policy);
    if (policy.guestList) station.policy.setList('guestList', 'name', ['kit moreau']);
    if (policy.blockList) station.policy.setList('blockList', 'name', ['somebody else']);
    const adult = selectiveTicket({ fullName: 'Kit Moreau', dateOfBirth: '1990-05-15' });
    await show(['Ticket'], together(adult, selectiveTicket({ seat: 'A2' })));
    expect(outcome()).toBe(`reject ${code}`);
    await show(['Ticket'], adult.present);
    expect(outcome()).toBe('accept');
  });

  test('a credential of another type is excused only where it was asked for on its own', async () => {
    const { show, outcome } = await doorWith({ types: ['VipTicket'] });
    const both = together(selectiveTicket(), selectiveTicket(person, { vct: 'VipTicket' }));
    await show(['.*Ticket'], both);
    expect(outcome()).toBe('reject wrong-type');
    await show(['Ticket', 'VipTicket'], both);
    expect(outcome()).toBe('accept');
  });

  test('a name that the holder gives to a type answers nothing', async () => {
    const { show, outcome } = await doorWith({});
    const { credential, present } = await linkedTicket('Ticket');
    for (const alias of ['GoldTicket', 'LifeInsuranceCredential']) {
      const context = [...credential['@context'], { [alias]: { '@id': 'Ticket' } }];
      const renamed = { ...credential, '@context': context, type: ['VerifiableCredential', alias] };
      await show([alias], (asked) => present(asked, [renamed]));
      expect(outcome()).toMatch(/^reject/);
    }
  });
});

describe('skipping a status check', () => {
  const skipping = { skipStatusChecks: true };

  test.each([true, false])('admits a once-only ticket once, on record (attended: %s)', async (attended) => {
    const door = await doorWith({ reentry: 'reject' });
    await door.call('station.changePreferences', { attended });
    const { present } = selectiveTicket(person, unlisted);
    const [first, meanwhile] = [await door.show(['Ticket'], present), await door.show(['Ticket'], present)];
    expect(successes(await first.v2())).toEqual([false, false]);
    for (const reply of await Promise.all([first.v2(skipping), first.v2(skipping)])) {
      expect(successes(reply)).toEqual([true, true]);
    }
    expect(door.entries().at(-1)).toMatchObject({ action: 'waive-status', decision: 'accept' });
    expect(successes(await meanwhile.v2(skipping))).toEqual([false, false]);
    expect(successes(await (await door.show(['Ticket'], present)).v2(skipping))).toEqual([false, false]);
    expect(door.events.filter(({ event, decision }) => event === 'settled' && decision === 'accept')).toHaveLength(1);
    await door.call('station.changePreferences', { attended: true });
  });

  test.each([{ unknownRevocation: 'reject' }, { faceCheck: true }])('does not overrule %j', async (policy) => {
    const { show } = await doorWith(policy);
    const request = await show(['Ticket'], selectiveTicket(person, unlisted).present);
    expect(successes(await request.v2(skipping))).toEqual([false, false]);
  });

  test('does not overrule the attendant', async () => {
    const { show, call, events } = await doorWith({});
    const request = await show(['Ticket'], selectiveTicket(person, unlisted).present);
    await call('door.decide', { id: events.findLast(({ event }) => event === 'check-in').id, decision: 'reject' });
    expect(successes(await request.v2(skipping))).toEqual([false, false]);
  });
});

test('each status purpose has a result of its own, in whichever order they are listed', async () => {
  const { single } = await doorWith({});
  const withStatus = async (...credentialStatus) =>
    (await linkedTicket('Ticket', {}, { base: ticket2, credentialStatus })).credential;
  const onlyRevocation = { statusCheckFilters: ['revocation'] };
  const both = await withStatus(statusEntry(1, 'suspension'), statusEntry(1, 'revocation'));
  expect(await single(both, onlyRevocation)).toMatchObject({
    allChecksSuccessful: false,
    statusCheck: [{ purpose: 'revocation', valid: false, error: null }],
  });
  expect((await single(both)).statusCheck).toHaveLength(2);
  const suspended = await withStatus(statusEntry(2, 'suspension'), statusEntry(2, 'revocation'));
  expect(await single(suspended, onlyRevocation)).toMatchObject({ allChecksSuccessful: true });
  const unknown = await withStatus(statusEntry(2, 'suspension'), statusEntry(2, 'revocation', 'missing'));
  expect(await single(unknown, onlyRevocation)).toMatchObject({ allChecksSuccessful: false });
});

describe('the check of a single credential', () => {
  const once = { reentry: 'reject' };
  const succeeded = ({ body }) => body.allChecksSuccessful ?? body.verificationStatus === 'SUCCESS';
  const routes = {
    'version 1': ({ ask }, vc) => ask('/vc-verification', vc, { 'content-type': 'application/dc+sd-jwt' }),
    'version 2': ({ ask }, vc, options = {}) => ask('/v2/vc-verification', { verifiableCredential: vc, ...options }),
    async submission({ ask }, vc) {
      const path = `/vp-result/${(await ask('/vc-submission', { vc })).body.transactionId}`;
      const first = await ask(path);
      expect(await ask(path)).toEqual(first);
      return first;
    },
  };

  test.each(Object.entries(routes))('by %s succeeds once in a race, and uses the ticket up', async (_, check) => {
    const door = await doorWith(once);
    const { credential, present } = selectiveTicket();
    await door.ask('/vc-verification', credential, { 'content-type': 'application/vc+cwt' });
    const logged = door.entries().length;
    const race = await Promise.all([1, 2, 3].map(() => check(door, credential)));
    expect(race.filter(succeeded)).toHaveLength(1);
    expect(
      door
        .entries()
        .slice(logged)
        .filter(({ decision }) => decision === 'accept'),
    ).toMatchObject([{ kind: 'system', action: 'api-credential-checked' }]);
    await door.show(['Ticket'], present);
    expect(door.outcome()).toBe('reject already-used');
  });

  test.each(Object.entries(routes))('by %s repeats unseen under the default policy', async (_, check) => {
    const [door, { credential }] = [await doorWith({}), selectiveTicket()];
    expect([await check(door, credential), await check(door, credential)].map(succeeded)).toEqual([true, true]);
    expect(door.verdicts()).toEqual([]);
  });

  test.each(Object.entries(routes))('by %s marks a rehearsal, which uses nothing up', async (_, check) => {
    const [door, { credential }] = [await doorWith(once), selectiveTicket()];
    door.station.door.rehearse(true);
    expect((await check(door, credential)).body.mode).toBe('rehearsal');
    door.station.door.rehearse(false);
    expect(succeeded(await check(door, credential))).toBe(true);
  });

  test('is a use only when the status that is missing was skipped', async () => {
    const [door, { credential }] = [await doorWith(once), selectiveTicket(person, unlisted)];
    const results = [];
    for (const skipStatusChecks of [false, true, true]) {
      results.push(succeeded(await routes['version 2'](door, credential, { skipStatusChecks })));
    }
    expect(results).toEqual([false, true, false]);
  });

  test('cannot skip a status that the door insists on', async () => {
    const door = await doorWith({ unknownRevocation: 'reject' });
    const { credential } = selectiveTicket(person, unlisted);
    expect(succeeded(await routes['version 2'](door, credential, { skipStatusChecks: true }))).toBe(false);
  });

  test('fails once the door has let the ticket in', async () => {
    const { show, single } = await doorWith(once);
    const { credential, present } = await linkedTicket('Ticket');
    expect(successes(await (await show(['Ticket'], present)).v2())).toEqual([true, true]);
    const { allChecksSuccessful, verdict } = await single(credential, { includeVerdict: true });
    expect([allChecksSuccessful, codesOf(verdict)[0]]).toEqual([false, 'already-used']);
  });
});

test('a body that is slow to parse is judged like any other', async () => {
  const { ask, single } = await doorWith({ unprovenHolder: 'accept', reentry: 'accept' });
  const { credential } = await linkedTicket('Ticket');
  const numbers = Array(20_000).fill(1);
  expect((await single(credential, { numbers })).allChecksSuccessful).toBe(true);
  const forged = {
    ...credential,
    credentialSubject: { ...credential.credentialSubject, fullName: 'Another', numbers },
  };
  expect((await single(forged)).schemaAndSignatureCheck.valid).toBe(false);
  expect((await ask('/v2/vc-verification', { numbers })).status).toBe(400);
  expect((await ask('/v2/vc-verification', { objects: Array(60_000).fill({}) })).status).toBe(413);
});
