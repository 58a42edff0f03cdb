import { request } from 'node:http';
import { expect, test, vi } from 'vitest';
import { lintel } from '../support/cli.ts';
import { newKey } from '../support/issuers/keys.ts';
import { testStation } from '../support/station.ts';
import { newCode, testDoor } from '../door/support.ts';

function statusOf(url: string, headers = {}, method = 'POST') {
  return new Promise((resolve, reject) => {
    request(url, { method, headers }, (reply) => resolve(reply.resume().statusCode))
      .on('error', reject)
      .end();
  });
}

test('the console takes only its own secret, name and origin', async () => {
  const { consoleUrl } = await testDoor();
  const { origin, hash } = new URL(consoleUrl);
  const authorization = `Bearer ${hash.replace('#secret=', '')}`;
  const url = `${origin}/api/station.about`;
  expect(await statusOf(url, { authorization, origin })).toBe(200);
  expect(await statusOf(url)).toBe(401);
  expect(await statusOf(url, { authorization: `${authorization}x` })).toBe(401);
  expect(await statusOf(`${origin}/api/events`, {}, 'GET')).toBe(401);
  expect(await statusOf(url, { authorization, origin: 'https://evil.example' })).toBe(403);
  expect(await statusOf(url, { authorization, host: 'evil.example' })).toBe(403);
  expect(await statusOf(`${origin}/api/constructor`, { authorization })).toBe(404);
  expect(await statusOf(`${origin}/assets/..%2f..%2fmain%2fcli%2flauncher.js`, {}, 'GET')).toBe(404);
  expect((await fetch(origin)).headers.get('content-security-policy')).toContain("default-src 'none'");
});

test('a locked console serves the door and nothing else; guesses are slowed; a lost PIN can be removed', async () => {
  const { call, station, entries, screen } = await testDoor();
  await call('lock.setPin', { pin: '481516' });
  await call('lock.lock');
  expect(JSON.stringify(station.db.prepare('SELECT * FROM settings').all())).not.toContain('481516');
  for (const name of ['trust.list', 'station.leaveKiosk', 'lock.setPin', 'station.changePreferences']) {
    await expect(call(name)).rejects.toMatchObject({ status: 423 });
  }
  await call('door.scan', { bytes: Buffer.from(newCode()).toString('base64') });
  expect(screen().result.decision).toBe('accept');

  for (const pin of ['0000', '1111', '2222'])
    await expect(call('lock.unlock', { pin })).rejects.toMatchObject({ code: 'pin-wrong' });
  await expect(call('lock.unlock', { pin: '481516' })).rejects.toMatchObject({ code: 'pin-wait' });

  expect((await lintel(['pin', 'remove', '--data', station.dataDir])).code).toBe(0);
  expect(await call('station.about')).toMatchObject({ id: station.stationId });
  expect(entries().map(({ action }) => action)).toEqual(
    expect.arrayContaining(['pin-set', 'pin-wrong', 'pin-removed']),
  );
});

test('the console locks itself again', async () => {
  const { station } = await testDoor();
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  station.lock.setPin('481516');
  expect(station.lock.state().locked).toBe(false);
  vi.advanceTimersByTime(5 * 60_000);
  vi.useRealTimers();
  expect(station.lock.state().locked).toBe(true);
});

test('only the issuer that was last shown can be trusted', async () => {
  const { call } = await testStation();
  const earlier = await call('trust.gather', { address: newKey().did });
  await call('trust.gather', { address: newKey().did });
  await expect(call('trust.add', { draft: earlier.draft, name: 'Town', types: [] })).rejects.toThrow('out of date');
});
