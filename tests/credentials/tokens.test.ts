import { describe, expect, test } from 'vitest';
import { base64url, issuerId, newKey, now, person, seconds, signJwt } from '../support/issuers/keys.ts';
import { ticket, ticket2 } from '../support/issuers/linked-data.ts';
import { bindSdJwt, disclosure, signJwtVc, signSdJwt } from '../support/issuers/tokens.ts';
import { key, outcomeOf, request, town, verify } from './support.ts';

const holder = newKey('ES256');
const binding = request;

describe('SD-JWT', () => {
  const token = signSdJwt(key, { holder });
  const [jwt, name, birth] = token.split('~');

  test('gives what is disclosed, and is one credential whatever that is', async () => {
    const [all, some] = await Promise.all(
      [token, `${jwt}~${birth}~`].map(async (text) => (await verify(text)).credentials[0]),
    );
    expect([all.claims, some.claims]).toEqual([person, { dateOfBirth: person.dateOfBirth }]);
    expect(some.proven.identity).toBe(all.proven.identity);
  });

  test('fills nested objects and lists', async () => {
    const [city, nl, hiddenItem] = [disclosure('city', 'Ur'), disclosure('NL'), disclosure('DE')];
    const address = disclosure('address', { _sd: [city.digest] });
    const payload = { _sd: [address.digest], countries: [{ '...': nl.digest }, { '...': hiddenItem.digest }, 'FR'] };
    const { credentials } = await verify(signSdJwt(key, { hidden: {}, payload, more: [city, address, nl] }));
    expect(credentials[0].claims).toEqual({ address: { city: 'Ur' }, countries: ['NL', 'FR'] });
  });

  const twice = disclosure('seat', 'A1');
  const item = disclosure('A1');
  test.each([
    ['an unsigned disclosure', `${token}${disclosure('over18', true).text}~`],
    ['a repeated disclosure', `${token}${name}~`],
    [
      'a repeated digest',
      signSdJwt(key, { hidden: {}, payload: { _sd: [twice.digest], row: { _sd: [twice.digest] } }, more: [twice] }),
    ],
    [
      "a list item's disclosure as a member",
      signSdJwt(key, { hidden: {}, payload: { _sd: [item.digest] }, more: [item] }),
    ],
    ['a disclosure that replaces a claim', signSdJwt(key, { payload: { fullName: 'Eve' } })],
    ['a disclosure named _sd', signSdJwt(key, { hidden: { _sd: [] } })],
  ])('refuses %s', async (_, text) => expect(await outcomeOf(text)).toBe('invalid: bad-signature'));

  test('refuses an expiry that its holder could withhold, and an unknown hash', async () => {
    expect(await outcomeOf(signSdJwt(key, { hidden: { exp: 4e9 }, payload: { exp: undefined } }))).toBe(
      'invalid: malformed',
    );
    expect(await outcomeOf(signSdJwt(key, { payload: { _sd_alg: 'md5' } }))).toBe('invalid: unsupported');
  });

  test('a claim named __proto__ is a claim like any other', async () => {
    const { credentials } = await verify(signSdJwt(key, { hidden: JSON.parse('{"__proto__":{"vip":true}}') }));
    expect(credentials[0].claims.vip).toBeUndefined();
  });

  test("reads Certify's dates", async () => {
    const dated = (dates) => outcomeOf(signSdJwt(key, { payload: { nbf: undefined, exp: undefined, ...dates } }));
    expect(await dated({ expirationDate: '2030-06-01T11:59:59' })).toBe('expired: expired');
    expect(await dated({ issuanceDate: '2030-06-01T13:00:00.000Z' })).toBe('not-yet-valid: not-yet-valid');
    expect(await dated({ issuanceDate: '2030-06-01T13:00:00+02:00' })).toBe('valid');
    expect(await dated({ expirationDate: '2031-02-30' })).toBe('invalid: malformed');
    expect(await dated({ exp: '4000000000' })).toBe('invalid: malformed');
  });

  test("the issuer's other tokens do not become credentials by gaining a tilde", async () => {
    expect(await outcomeOf(`${signJwt(key, { iss: issuerId, sub: 'someone' })}~`)).toBe(
      'undecodable: not-a-credential',
    );
    expect(await outcomeOf(signSdJwt(key, { header: { typ: 'statuslist+jwt' } }))).toBe(
      'undecodable: not-a-credential',
    );
  });

  test('key binding proves the holder, for this request only', async () => {
    const bound = bindSdJwt(token, holder, request);
    expect(await verify(bound, { binding })).toMatchObject({ status: 'valid', holder: 'subject' });
    expect(await verify(bound)).toMatchObject({ status: 'valid', holder: 'none' });
    expect(await verify(bound, { binding: { audience: request.audience } })).toMatchObject({ holder: 'none' });
  });

  test.each([
    ['wrong-nonce', bindSdJwt(token, holder, { ...request, nonce: 'old' })],
    ['wrong-nonce', bindSdJwt(token, holder, { ...request, nonce: undefined })],
    ['wrong-audience', bindSdJwt(token, holder, { ...request, audience: 'https://elsewhere.example' })],
    ['holder-proof-invalid', bindSdJwt(token, newKey('ES256'), request)],
    ['holder-proof-invalid', bindSdJwt(token, holder, { ...request, header: { typ: 'JWT' } })],
    ['holder-proof-invalid', bindSdJwt(token, holder, request).replace(`${name}~`, '')],
    ['holder-proof-invalid', bindSdJwt(signSdJwt(key), holder, request)],
    ['holder-proof-missing', token],
  ])('refuses key binding: %s %#', async (code, text) =>
    expect(await outcomeOf(text, { binding })).toBe(`invalid: ${code}`),
  );

  test('with no key of its own it needs no binding, and proves no holder', async () => {
    expect(await verify(signSdJwt(key), { binding })).toMatchObject({ status: 'valid', holder: 'none' });
  });
});

describe('JWT VC', () => {
  test('in both data models, bare or enveloped', async () => {
    const bare = signJwt(key, ticket2(), { typ: 'vc+jwt' });
    for (const token of [
      signJwtVc(key),
      bare,
      { type: 'EnvelopedVerifiableCredential', id: `data:application/vc+jwt,${bare}` },
    ]) {
      expect((await verify(token)).credentials).toMatchObject([{ format: 'jwt_vc', status: 'valid', claims: person }]);
    }
  });

  test('both sets of dates must hold', async () => {
    expect(await outcomeOf(signJwtVc(key, { payload: { exp: now / 1000 } }))).toBe('expired: expired');
    expect(await outcomeOf(signJwtVc(key, { vc: ticket({ expirationDate: '2029-01-01' }) }))).toBe('expired: expired');
    expect(await outcomeOf(signJwtVc(key, { payload: { nbf: seconds('2030-06-01T12:06:00Z') } }))).toBe(
      'not-yet-valid: not-yet-valid',
    );
  });

  test('a trusted issuer cannot sign in the name of another', async () => {
    expect(await outcomeOf(signJwtVc(key, { vc: ticket({ issuer: 'did:web:state.example' }) }))).toBe(
      'invalid: malformed',
    );
  });

  test.each([{ alg: 'none' }, { alg: 'HS256' }, { crit: ['exp'] }])(
    'the header %j makes it unsigned',
    async (header) => {
      expect(await outcomeOf(signJwtVc(key, { header }))).toBe('invalid: unsigned');
    },
  );

  test('an algorithm that is not supported is named', async () => {
    expect((await verify(signJwtVc(key, { header: { alg: 'ML-DSA-44' } }))).reasons).toEqual([
      { code: 'unsupported', message: expect.stringContaining('ML-DSA-44') },
    ]);
  });

  test("Veramo's decoded copy around a token is discarded", async () => {
    const copy = {
      ...ticket({ credentialSubject: { fullName: 'Eve' } }),
      proof: { type: 'JwtProof2020', jwt: signJwtVc(key) },
    };
    expect((await verify(copy)).credentials).toMatchObject([{ format: 'jwt_vc', status: 'valid', claims: person }]);
  });

  test('a key in the header confers nothing', async () => {
    const forger = newKey();
    expect((await verify(signJwtVc(forger, { header: { jwk: forger.jwk } }))).status).toBe('invalid');
  });

  test('the other form of an ECDSA signature is the same credential', async () => {
    const signer = newKey('ES256');
    const token = signJwtVc(signer);
    const signature = Buffer.from(token.split('.')[2], 'base64url');
    const order = 0xffffffff00000000ffffffffffffffffbce6faada7179e84f3b9cac2fc632551n;
    const s = (order - BigInt(`0x${signature.toString('hex', 32)}`)).toString(16).padStart(64, '0');
    const twin = token.replace(/[^.]+$/, base64url(Buffer.from(signature.toString('hex', 0, 32) + s, 'hex')));
    const identityOf = async (text) => (await verify(text, { trust: town({}, signer) })).credentials[0].proven.identity;
    expect(await identityOf(twin)).toBe(await identityOf(token));
  });
});
