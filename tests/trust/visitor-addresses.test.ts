import { afterEach, expect, test, vi } from 'vitest';
import { Problem } from '../../src/base/problem.ts';
import { getFromPublicHost } from '../../src/trust/public-hosts.ts';
import { newKey } from '../support/issuers/keys.ts';
import { signSdJwt } from '../support/issuers/tokens.ts';
import { file, testRules } from './support.ts';

vi.mock('../../src/trust/public-hosts.ts');
vi.mock('../../src/credentials/threads/pool.ts', () => import('../support/inline-verifier.ts'));
afterEach(() => vi.unstubAllGlobals());

const key = newKey();
const home = 'https://issuer.example';
const elsewhere = 'https://other.example/list';

/** The addresses that went through the check for public hosts, and those that did not. Nothing is sent. */
async function lookUp(uri, { isVisitors = true, iss = home } = {}) {
  const [checked, unchecked] = [[], []];
  vi.mocked(getFromPublicHost).mockImplementation(async (url) => {
    checked.push(url.href);
    throw new Problem('fetch-failed', 'It is on a private network.');
  });
  vi.stubGlobal('fetch', async (url) => {
    unchecked.push(url.href);
    if (url.pathname === '/moved') return Response.redirect(elsewhere);
    return url.pathname.endsWith('jwks.json') ? Response.json({ keys: [key.jwk] }) : new Response('', { status: 404 });
  });
  const sample = signSdJwt(key, { payload: { iss, status: { status_list: { idx: 0, uri } } } });
  await testRules()
    .propose({ files: [{ ...file(sample), isVisitors }] })
    .catch((error) => expect(error.code).toBe('no-key'));
  return { checked, unchecked };
}

test.each([elsewhere, `${home}/moved`])(
  "a visitor's %s leaves the issuer's origin only for a public host",
  async (uri) => {
    const { checked, unchecked } = await lookUp(uri);
    expect(checked).toEqual([elsewhere]);
    expect([...new Set(unchecked.map((url) => new URL(url).origin))]).toEqual([home]);
  },
);

test('an issuer that hides its host behind a user name has no origin of its own', async () => {
  const { checked, unchecked } = await lookUp(elsewhere, { iss: 'https://issuer.example@other.example' });
  expect([checked.length, unchecked]).toEqual([1, []]);
});

test("the operator's own sample may name any host", async () => {
  expect((await lookUp(elsewhere, { isVisitors: false })).unchecked).toContain(elsewhere);
});
