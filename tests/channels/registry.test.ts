import { expect, test, vi } from 'vitest';
import { testStation } from '../support/station.ts';

test('a channel takes its codes from the screen and from a turnstile, and leaves the others to be read', async () => {
  const host = await testStation();
  const { station, call } = host;
  const reason = { code: 'bluetooth-interrupted', message: 'Taken.' };
  const takeCode = vi.fn((text) => (text.startsWith('own:') ? station.door.refuse('bluetooth', reason) : undefined));
  station.channels.tuvali.takeCode = takeCode;
  const post = async (body) => {
    const headers = { authorization: `Bearer ${station.online.api.access.token()}` };
    const request = new Request('http://127.0.0.1/v1/door/scans', { method: 'POST', headers, body });
    return (await station.channels.qr.loopbackRoutes.app.fetch(request)).json();
  };

  await call('door.scan', { bytes: btoa('own:1') });
  expect(station.topics.latest.door.result).toMatchObject({ channel: 'bluetooth', reasons: [reason] });
  expect(await post('own:2')).toMatchObject({ channel: 'bluetooth', verdict: { reasons: [reason] } });
  expect(await post('other')).toMatchObject({ channel: 'qr', verdict: { status: 'undecodable' } });
  expect(takeCode.mock.calls).toEqual([
    ['own:1', undefined],
    ['own:2', { api: 'door' }],
    ['other', { api: 'door' }],
  ]);
});
