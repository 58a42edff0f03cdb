import { describe, expect, test } from 'vitest';
import { needsOf } from '../../src/policy/disclosure.ts';
import { applyPreset } from '../../src/policy/presets.ts';
import { defaultPolicy, parsePolicy, parsePolicyFile } from '../../src/policy/schema.ts';
import { credential, judge, now, outcome } from './findings.ts';

const face = 'data:image/png;base64,AAAA';
const amara = { fullName: 'Amara Okafor', dateOfBirth: '1990-05-15', UIN: 1234567890, face };
const hoursAgo = (hours) => new Date(now.getTime() - hours * 3_600_000).toISOString();

describe('the policy file', () => {
  const read = (text, encoding: BufferEncoding = 'utf8') => parsePolicyFile(Buffer.from(text, encoding));

  test('has every member optional, and may be saved by Notepad', () => {
    expect(read('{}')).toEqual(defaultPolicy);
    expect(read('\uFEFF{"reentry":"reject"}\r\n')).toEqual({ ...defaultPolicy, reentry: 'reject' });
    expect(read('\uFEFF{"minimumAge":21}', 'utf16le').minimumAge).toBe(21);
  });

  test.each([
    ['{"minimumage":18}', /"minimumage" is not a member of a policy.*minimumAge/],
    ['{"guestList":{"claims":"id"}}', /"claims" is not a member of a list/],
    ['{"reentry":"deny"}', /reentry: must be "accept", "review" or "reject"/],
    ['{"minimumAge":"18"}', /minimumAge: must be a whole number/],
    ['{"conditions":[{"claim":"tier","test":"is"}]}', /"tier is" needs a value/],
    ['{"conditions":[{"claim":"until","test":"at-least","value":"1/2/2030"}]}', /needs a number, a date/],
    ['{"log":["Portrait"]}', /face is never logged/],
    ['{"reentry":"reject",}', /not valid JSON \(line 1/],
    ['[]', /not a JSON object/],
  ])('%s is refused', (text, message) => expect(() => read(text)).toThrow(message));
});

describe('the evidence', () => {
  test.each(['invalid', 'expired', 'not-yet-valid', 'revoked', 'unknown-key', 'undecodable'])(
    '%s rejects',
    (status) => {
      const reasons = [{ code: status, message: 'Why.' }];
      expect(outcome({}, credential(amara), { status, reasons })).toBe(`reject ${status}`);
      expect(judge({}, [credential(amara), credential(amara, { status })]).verdict.decision).toBe('reject');
    },
  );

  test('nothing is accepted or shown without a credential that a trusted key signed', () => {
    expect(outcome({}, [])).toBe('reject not-a-credential');
    const { verdict, shown } = judge({}, { ...credential(amara), proven: undefined });
    expect([verdict.decision, shown]).toEqual(['reject', { claims: [] }]);
  });

  test('the verdict holds neither the credential itself nor its identity', () => {
    expect(Object.keys(judge({}, credential(amara)).verdict.credentials[0]).join()).toBe(
      'format,issuer,types,claims,unsigned,checks',
    );
  });
});

test("types and issuers go by what is proven, not by the credential's own word", () => {
  expect(outcome({ types: ['Ticket'] }, credential())).toBe('accept');
  expect(outcome({ types: ['Staff'] }, credential({ type: 'Staff' }))).toBe('reject wrong-type');
  expect(outcome({ types: ['urn:Staff'] }, credential({}, { proven: { typeIris: ['urn:Staff'] } }))).toBe('accept');
  expect(outcome({ issuers: ['did:web:issuer.example'] }, credential())).toBe('accept');
  expect(outcome({ issuers: ['did:web:gov'] }, credential({}, { issuer: 'did:web:gov' }))).toBe('reject wrong-issuer');
});

describe('conditions', () => {
  const claims = {
    tier: 'Gold',
    zones: ['Hall', 'Café'],
    seat: { row: '012' },
    'https://example.org/level': 3,
    day: '2026-05-10',
    until: '06-04-2026',
    blank: null,
    address: { city: 'Lagos' },
  };
  const failed = 'reject condition-failed';

  test.each([
    ['tier', 'is', ['silver', 'GOLD'], 'accept'],
    ['tier', 'is', 'gol', failed],
    ['tier', 'starts-with', 'gol', 'accept'],
    ['tier', 'starts-with', 'old', failed],
    ['zones', 'is', 'cafe', 'accept'],
    ['zones', 'is-not', 'cafe', failed],
    ['zones', 'is-not', 'stage', 'accept'],
    ['address', 'is-not', 'Lagos', failed],
    ['seat.row', 'is', 12, 'accept'],
    ['seat.row', 'at-most', 9, failed],
    ['https://example.org/level', 'at-least', 3, 'accept'],
    ['https://example.org/level', 'at-least', '10', failed],
    ['tier', 'at-most', 5, failed],
    ['day', 'at-least', 'today', 'accept'],
    ['day', 'at-most', '2026-05-09', failed],
    ['until', 'at-least', 'today', 'review date-ambiguous'],
    ['address', 'present', undefined, 'accept'],
    ['blank', 'present', undefined, 'reject claim-missing'],
    ['constructor', 'present', undefined, 'reject claim-missing'],
    ['withheld', 'is-not', 'banned', 'reject claim-missing'],
  ])('%s %s %j: %s', (claim, test, value, expected) => {
    expect(outcome({ conditions: [{ claim, test, value }] }, credential(claims))).toBe(expected);
  });

  test("Claim 169's numbered values go by their words", () => {
    const conditions = [{ claim: 'gender', test: 'is', value: 'female' }];
    expect(outcome({ conditions }, credential({ gender: 2 }, { format: 'claim169' }))).toBe('accept');
    expect(outcome({ conditions }, credential({ gender: 1 }, { format: 'claim169' }))).toBe(failed);
  });

  test('one that is met by an exchangeable claim goes to review', () => {
    const swappable = credential(claims, { proven: { interchangeable: [['seat', 'oldSeat']] } });
    expect(outcome({ conditions: [{ claim: 'seat.row', test: 'is', value: 12 }] }, swappable)).toBe(
      'review claim-interchangeable',
    );
  });
});

describe.each(['accept', 'review', 'reject'])('the choice "%s"', (choice) => {
  test.each(['none', 'other-key'])('applies to the holder %s', (holder) => {
    expect(outcome({ unprovenHolder: choice }, credential({}, { holder }))).toBe(`${choice} holder-unproven`);
    expect(outcome({ unprovenHolder: choice }, credential())).toBe('accept');
  });

  test('applies to unknown revocation', () => {
    const unknown = credential({}, { checks: { revocation: 'unknown' } });
    expect(outcome({ unknownRevocation: choice }, unknown)).toBe(`${choice} revocation-unknown`);
  });

  test('is passed on for a second use, with its period', () => {
    expect(judge({ reentry: choice }, credential()).reentry).toEqual({ decision: choice });
    expect(judge({ reentry: choice, reentryHours: 2 }, credential()).reentry.since).toEqual(new Date(hoursAgo(2)));
  });
});

test('a status list counts for a week, or for as long as the policy says', () => {
  const fetched = (hours) =>
    credential({}, { checks: { revocation: 'pass' }, proven: { statusFetchedAt: hoursAgo(hours) } });
  expect(outcome({}, fetched(167))).toBe('accept');
  expect(outcome({}, fetched(169))).toBe('review revocation-unknown');
  expect(outcome({}, fetched(-169))).toBe('review revocation-unknown');
  expect(judge({ statusMaxAgeHours: 1 }, fetched(2)).verdict.credentials[0].checks.revocation).toBe('unknown');
});

describe('lists', () => {
  const [guestList, blockList] = [{ claim: 'name' }, { claim: 'name' }];

  test.each([
    { fullName: 'ZOË  MÜLLER' },
    {
      fullName: [
        { language: 'hin', value: 'ज़ोई' },
        { language: 'eng', value: 'Zoe Muller' },
      ],
    },
    { given_name: 'Zoë', family_name: 'Müller' },
    { firstName: 'Zoe', middleName: 'Ann', lastName: 'Muller' },
  ])('a name is found in %j', (claims) => {
    expect(outcome({ guestList }, credential(claims), { guests: ['Müller, Zoë'] })).toBe('accept');
    expect(outcome({ guestList }, credential(claims), { guests: ['Zoë Miller'] })).toBe('reject not-on-guest-list');
    expect(outcome({ blockList }, credential(claims), { blocked: ['zoe muller'] })).toBe('reject on-block-list');
    expect(outcome({ blockList }, credential(claims), { blocked: ['zoe miller'] })).toBe('accept');
  });

  test('the block list comes before the guest list', () => {
    const lists = { guests: ['Amara Okafor'], blocked: ['001234567890'] };
    expect(outcome({ guestList, blockList: { claim: 'UIN' } }, credential(amara), lists)).toBe('reject on-block-list');
  });

  test('withholding the claim, or half a name, does not get past a block list', () => {
    for (const claims of [{}, { given_name: 'Zoë' }]) {
      expect(outcome({ blockList }, credential(claims), { blocked: ['Zoë Müller'] })).toBe('reject claim-missing');
    }
  });

  test('nor does swapping the claim with a sibling', () => {
    const proven = { interchangeable: [['fullName', 'village']] };
    const swapped = credential({ fullName: 'Ikeja', village: 'Amara Okafor' }, { proven });
    expect(outcome({ blockList }, swapped, { blocked: ['Amara Okafor'] })).toBe('reject on-block-list');
    expect(outcome({ guestList }, swapped, { guests: ['Ikeja'] })).toBe('review claim-interchangeable');
  });

  test("nor does showing a pass in a format where `id` is the holder's key", () => {
    const pass = credential({ id: 'did:jwk:e30', idNumber: 'S-1042' });
    expect(outcome({ blockList: { claim: 'id' } }, pass, { blocked: ['s-1042'] })).toBe('reject on-block-list');
  });

  test("nor does withholding a number and leaving the holder's key in its place", () => {
    const rule = { blockList: { claim: 'idNumber' } };
    expect(outcome(rule, credential({ id: 'did:jwk:e30' }), { blocked: ['S-1'] })).toBe('reject claim-missing');
    expect(outcome(rule, credential({ id: 'S-1' }, { format: 'claim169' }), { blocked: ['S-1'] })).toBe(
      'reject on-block-list',
    );
  });

  test('nor does writing a value as a node', () => {
    expect(
      outcome({ blockList: { claim: 'member' } }, credential({ member: ['urn:a', { id: 'urn:b' }] }), {
        blocked: ['urn:b'],
      }),
    ).toBe('reject on-block-list');
  });

  test('a blocked name with another middle name, or none, goes to the attendant', () => {
    const short = credential({ given_name: 'Zoë', family_name: 'Müller' });
    for (const credentials of [short, [credential(amara), short]]) {
      expect(outcome({ blockList }, credentials, { blocked: ['Zoë Anne Müller'] })).toBe('review like-block-list');
    }
    expect(outcome({ blockList }, credential({ name: 'Zoë A. Müller' }), { blocked: ['Zoë Müller'] })).toBe(
      'review like-block-list',
    );
    expect(outcome({ blockList }, short, { blocked: ['Zoey Müller', 'Zoë Obermüller', 'Zoë'] })).toBe('accept');
  });

  test('nor does adding a second credential', () => {
    const both = [credential({ fullName: 'Someone Else' }), credential(amara)];
    expect(outcome({ blockList }, both, { blocked: ['Amara Okafor'] })).toBe('reject on-block-list');
  });

  test('a list that is not loaded lets nobody straight in', () => {
    expect(outcome({ guestList }, credential(amara))).toBe('reject list-missing');
    expect(outcome({ blockList }, credential(amara))).toBe('review list-missing');
  });

  test('a preset keeps them', () => {
    expect(applyPreset('ticket', parsePolicy({ blockList, minimumAge: 21 }))).toEqual(
      parsePolicy({ blockList, reentry: 'reject' }),
    );
  });
});

test("one person's age cannot be added to another's ticket", () => {
  const policy = { minimumAge: 18, types: ['Ticket'] };
  const [adult, child] = [credential(amara, { types: ['Id'] }), credential({ dob: '2015-01-01' })];
  expect(judge(policy, [adult, child]).verdict.decision).toBe('reject');
  const judgement = judge(policy, [child, credential(amara)]);
  expect(judgement).toMatchObject({
    verdict: { decision: 'accept' },
    credentialIndex: 1,
    shown: { name: 'Amara Okafor' },
  });
});

describe('what is shown, logged and asked for', () => {
  const visitor = credential(amara, { proven: { face } });
  const preset = (name) => applyPreset(name, defaultPolicy);

  test('by default the name and the face are shown, and nothing is logged', () => {
    const { shown, logged } = judge({}, visitor);
    expect(shown).toEqual({ name: 'Amara Okafor', face, issuer: 'Example', type: 'Ticket', claims: [] });
    expect(logged).toBeUndefined();
  });

  test('an 18+ door shows "Over 18" and the face, and asks for the least that proves it', () => {
    expect(judge(preset('18+'), visitor).shown).toEqual({
      overAge: 18,
      face,
      issuer: 'Example',
      type: 'Ticket',
      claims: [],
    });
    const [age, ...others] = needsOf(preset('18+')).claims;
    expect([age.required, age.names[0]]).toEqual([true, 'age_over_18']);
    expect(others).toEqual([{ names: expect.arrayContaining(['portrait']), required: false }]);
    expect(needsOf(parsePolicy({ show: [] }))).toEqual({ types: [], claims: [], holderProof: false });
  });

  test('chosen claims are shown and logged, but never an image under another name', () => {
    const { shown, logged } = judge({ show: ['UIN'], log: ['name', 'selfie'] }, credential({ ...amara, selfie: face }));
    expect(shown.claims).toEqual([{ name: 'UIN', value: '1234567890' }]);
    expect(logged).toEqual({ name: 'Amara Okafor' });
  });

  test('no reason holds a value of the credential, since reasons are logged', () => {
    const policy = {
      minimumAge: 99,
      guestList: { claim: 'name' },
      conditions: [{ claim: 'UIN', test: 'is', value: 7 }],
    };
    const { reasons } = judge(policy, visitor, { guests: ['x'] }).verdict;
    expect(reasons).toHaveLength(3);
    expect(JSON.stringify(reasons)).not.toMatch(/Amara|1990|1234567890/);
  });

  test('the attended and the strict presets', () => {
    expect(outcome(preset('id-check'), visitor)).toBe('review face-check');
    expect(outcome(preset('strict'), credential({}, { holder: 'other-key' }))).toBe('reject holder-unproven');
    expect(needsOf(preset('strict')).holderProof).toBe(true);
  });
});
