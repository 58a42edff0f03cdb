import { afterEach, describe, expect, test, vi } from 'vitest';
import { trustedIssuer } from '../../src/credentials/trust-material.ts';
import { key } from '../credentials/support.ts';
import { newKey, person } from '../support/issuers/keys.ts';
import { authority, party } from '../support/issuers/pki.ts';
import { signSdJwt } from '../support/issuers/tokens.ts';
import { scratchFolder } from '../support/station.ts';
import { brief, newCode, testDoor } from './support.ts';

afterEach(() => vi.useRealTimers());

test('a decision is in the log before anyone is told, and the log holds no claim', async () => {
  const loggedWhenTold = [];
  const station = await testDoor(
    {},
    { onEvent: ({ event }) => event === 'check-in' && loggedWhenTold.push(station.checkIns().length) },
  );
  station.station.topics.subscribe(({ value }) => value.result && loggedWhenTold.push(station.checkIns().length));
  const checkIn = await station.scan(newCode());
  expect(loggedWhenTold).toEqual([1, 1]);
  expect(station.screen().result).toMatchObject({ decision: 'accept', name: person.fullName, issuer: 'Town' });
  expect(station.checkIns()).toMatchObject([
    { checkInId: checkIn.id, channel: 'qr', decision: 'accept', policyVersion: 0 },
  ]);
  expect(JSON.stringify([station.station.db.prepare('SELECT * FROM audit').all(), station.events])).not.toMatch(
    /Noor|1990/,
  );
});

test('the log names the authority that vouched beside the issuer that a credential claims', async () => {
  const [root, entry] = [authority(), { id: 'x509:root', name: 'Shared authority' }];
  const signer = party(root);
  const { show, checkIns } = await testDoor({}, { extraTrust: [trustedIssuer({ ...entry, anchors: [root.pem] })] });
  const header = { x5c: [signer.certificate.toString('base64')] };
  await show({ kind: 'tokens', tokens: [signSdJwt(signer, { header, payload: { iss: 'https://registry.example' } })] });
  expect(checkIns()).toMatchObject([{ issuer: 'https://registry.example', details: { trustedIssuer: entry } }]);
});

test('a forged credential shows nothing of itself', async () => {
  const { scan, screen } = await testDoor();
  expect(brief(await scan(newCode(newKey())))).toBe('reject: bad-signature');
  expect(JSON.stringify(screen())).not.toContain('Noor');
});

test('the screen forgets the visitor by itself', async () => {
  const { scan, screen } = await testDoor();
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  await scan(newCode());
  vi.advanceTimersByTime(screen().result.showMs);
  expect(screen()).toEqual({ checking: 0, waiting: 0 });
});

test("a channel's objection, or a fault in it, rejects and uses nothing up", async () => {
  const { scan } = await testDoor({ reentry: 'reject' });
  const code = newCode();
  expect(brief(await scan(code, { objections: () => [{ code: 'not-what-was-asked', message: 'No.' }] }))).toBe(
    'reject: not-what-was-asked',
  );
  expect(brief(await scan(code, { objections: () => Promise.reject(new Error('bug')) }))).toBe('reject: check-failed');
  expect(brief(await scan(code))).toBe('accept');
});

describe('a second use', () => {
  test('of twenty at once, one gets in, and a restart does not forget it', async () => {
    const [dataDir, code] = [scratchFolder(), newCode()];
    const first = await testDoor({ reentry: 'reject' }, { dataDir });
    const results = await Promise.all(Array.from({ length: 20 }, () => first.scan(code)));
    expect(results.map(brief).sort()).toEqual(['accept', ...Array(19).fill('reject: already-used')]);
    await first.close();
    const second = await testDoor({ reentry: 'reject' }, { dataDir });
    expect(brief(await second.scan(code))).toBe('reject: already-used');
    expect(Date.parse(second.screen().result.earlierUse.at)).toBeLessThan(Date.now());
  });

  test('is seen over another channel, with other claims disclosed', async () => {
    const { show } = await testDoor({ reentry: 'review' });
    const token = signSdJwt(key);
    expect(brief(await show({ kind: 'code', bytes: Buffer.from(token) }))).toBe('accept');
    expect(brief(await show({ kind: 'tokens', tokens: [`${token.split('~')[0]}~`] }, { channel: 'bluetooth' }))).toBe(
      'review: already-used',
    );
  });

  test('counts only within the period', async () => {
    let hours = 0;
    const { scan } = await testDoor(
      { reentry: 'reject', reentryHours: 2 },
      { clock: () => new Date(Date.UTC(2030, 0, 1, hours)) },
    );
    const code = newCode();
    const results = [];
    for (hours of [0, 1, 3, 4]) results.push((await scan(code)).verdict.decision);
    expect(results).toEqual(['accept', 'reject', 'accept', 'reject']);
  });

  test('a rehearsal meets the rule, is marked, and uses up no pass', async () => {
    const { scan, door, checkIns } = await testDoor({ reentry: 'reject' });
    const code = newCode();
    door.rehearse(true);
    await scan(code);
    await scan(code);
    door.rehearse(false);
    await scan(code);
    expect(checkIns().map(({ decision, mode }) => [decision, mode])).toEqual([
      ['accept', 'rehearsal'],
      ['reject', 'rehearsal'],
      ['accept', undefined],
    ]);
  });
});

describe('the attendant', () => {
  const attended = { faceCheck: true, reentry: 'reject' };

  test('has the last word on a Check, once', async () => {
    const { scan, call, checkIns, events } = await testDoor(attended);
    const { id, settled } = await scan(newCode());
    await call('door.decide', { id, decision: 'accept' });
    expect(await settled).toBe('accept');
    await expect(call('door.decide', { id, decision: 'reject' })).rejects.toMatchObject({ code: 'too-late' });
    expect(checkIns()).toMatchObject([
      { decision: 'review' },
      { kind: 'attendant', checkInId: id, decision: 'accept' },
    ]);
    expect(events.at(-1)).toEqual({ event: 'settled', id, decision: 'accept' });
  });

  test('cannot let one pass in twice by accepting two waiting Checks', async () => {
    const { scan, door, screen } = await testDoor(attended);
    const code = newCode();
    const both = [await scan(code), await scan(code)];
    expect(screen()).toMatchObject({ result: { id: both[0].id }, waiting: 1 });
    for (const { id } of both) await door.decide(id, 'accept');
    expect(await Promise.all(both.map(({ settled }) => settled))).toEqual(['accept', 'reject']);
    expect(screen().result.reasons[0].code).toBe('already-used');
  });

  test('silence, an unattended door and a stop are each a logged rejection', async () => {
    const { scan, station, checkIns, door } = await testDoor(attended);
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
    const silent = await scan(newCode());
    vi.advanceTimersByTime(60_000);
    vi.useRealTimers();
    const waiting = await scan(newCode());
    station.preferences.change({ attended: false });
    const alone = await scan(newCode());
    await expect(door.decide(waiting.id, 'accept')).rejects.toMatchObject({ code: 'unattended' });
    await door.close();
    expect(await Promise.all([silent, waiting, alone].map(({ settled }) => settled))).toEqual([
      'reject',
      'reject',
      'reject',
    ]);
    expect(checkIns().filter(({ action }) => action === 'time-out')).toHaveLength(3);
  });

  test('overrides a rejection only with a reason, and only while it is on screen', async () => {
    const { scan, call, station } = await testDoor({ minimumAge: 99 });
    const gone = await scan(newCode());
    const { id } = await scan(newCode());
    await expect(call('door.decide', { id, decision: 'accept' })).rejects.toMatchObject({ code: 'too-late' });
    await expect(call('door.override', { id, reason: ' ' })).rejects.toThrow('needs a reason');
    await expect(call('door.override', { id: gone.id, reason: 'Known to me' })).rejects.toMatchObject({
      code: 'too-late',
    });
    await call('door.override', { id, reason: 'Known to me' });
    const { body, personal } = station.db.prepare('SELECT * FROM audit ORDER BY seq DESC').get();
    expect([JSON.parse(body), JSON.parse(personal)]).toMatchObject([
      { action: 'override', decision: 'accept' },
      { note: 'Known to me' },
    ]);
  });
});
