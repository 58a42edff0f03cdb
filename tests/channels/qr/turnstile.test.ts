import QRCode from 'qrcode';
import { expect, test } from 'vitest';
import { limits } from '../../../src/base/limits.ts';
import { parsePolicy } from '../../../src/policy/schema.ts';
import { codesOf, onlineDoor, venue } from '../online/support.ts';

const newCode = async () => (await venue.pass()).codes[0].text;

async function turnstile(options = {}) {
  const door = await onlineDoor(options);
  async function scan(body, headers = {}, base = door.apiUrl) {
    const response = await fetch(new URL('/v1/door/scans', base), {
      method: 'POST',
      headers: { authorization: `Bearer ${door.apiToken}`, ...headers },
      body,
    });
    return { status: response.status, body: await response.json().catch(() => undefined) };
  }
  return { ...door, scan };
}

test("a code's text or picture, under any content type, is answered with the logged event", async () => {
  const { scan, events, entries } = await turnstile();
  const code = await newCode();
  for (const [body, type] of [
    [code, 'application/x-www-form-urlencoded'],
    [`${code}\r\n`, 'application/json'],
    [Buffer.from(`\uFEFF${code}`, 'utf16le'), 'multipart/form-data'],
    [await QRCode.toBuffer(code), 'text/plain'],
  ]) {
    const reply = await scan(body, { 'content-type': type });
    expect(reply).toEqual({ status: 200, body: events.findLast(({ event }) => event === 'check-in') });
    expect(reply.body).toMatchObject({ channel: 'qr', verdict: { decision: 'accept' } });
    expect(JSON.stringify(reply.body)).not.toContain('Amara');
    expect(entries().at(-1)).toMatchObject({ checkInId: reply.body.id, details: { api: 'door' } });
  }
});

test('of many scans of a once-only ticket at once, one opens', async () => {
  const { scan } = await turnstile({ policy: parsePolicy({ reentry: 'reject' }) });
  const code = await newCode();
  const replies = await Promise.all(Array.from({ length: 5 }, () => scan(code)));
  expect(replies.filter(({ body }) => body.verdict.decision === 'accept')).toHaveLength(1);
});

test('what is no credential is a logged rejection', async () => {
  const { scan, last } = await turnstile();
  for (const body of ['', 'hello']) expect(codesOf((await scan(body)).body.verdict)).toEqual(['not-a-credential']);
  expect(await scan(Buffer.alloc(limits.fileBytes + 1))).toMatchObject({ status: 413, body: { code: 'over-limit' } });
  expect(codesOf(last())).toEqual(['over-limit']);
});

test('the token is never waived, and the wallet listener has no such route', async () => {
  const { scan, call, walletUrl, verdicts } = await turnstile();
  await call('online.changeApi', { openToLoopback: true, onNetwork: true });
  const code = await newCode();
  for (const authorization of ['', 'Bearer wrong']) expect((await scan(code, { authorization })).status).toBe(401);
  expect((await scan(code, {}, walletUrl)).status).toBe(404);
  expect(verdicts()).toEqual([]);
});
