import { describe, expect, test } from 'vitest';
import { inspectStatusList } from '../../src/credentials/status/list.ts';
import { signClaim169 } from '../support/issuers/cbor.ts';
import { certified } from '../support/issuers/certificates.ts';
import { newKey, now, seconds } from '../support/issuers/keys.ts';
import { signLinked, ticket2 } from '../support/issuers/linked-data.ts';
import {
  bitstringEntry,
  bitstringSubject,
  listUrl,
  signJwtVc,
  signSdJwt,
  tokenList,
} from '../support/issuers/tokens.ts';
import { key, outcome, outcomeOf, scan, town, verify } from './support.ts';

const summary = (findings) => `${outcome(findings)} (${findings.credentials[0].checks.revocation})`;
const against = async (token, list, others = []) =>
  summary(await verify(token, { trust: [town({ statusLists: list ? [list] : [] }), ...others] }));

describe('Token Status List', () => {
  const status = (idx) => ({ status_list: { idx, uri: listUrl } });
  const at = (index) => signSdJwt(key, { payload: { status: status(index) } });
  const values = { 5: 1, 6: 2, 7: 3 };
  const list = tokenList(key, values);

  test.each([
    [4, 'valid (pass)'],
    [5, 'revoked: revoked (fail)'],
    [6, 'revoked: suspended (fail)'],
    [7, 'valid (unknown)'],
    [64, 'valid (unknown)'],
    [-1, 'valid (unknown)'],
  ])('index %i is %s', async (index, expected) => expect(await against(at(index), list)).toBe(expected));

  test('revokes a Claim 169 code', async () => {
    expect(
      summary(
        await scan(signClaim169(key, { claims: [[65535, status(5)]] }), { trust: town({ statusLists: [list] }) }),
      ),
    ).toBe('revoked: revoked (fail)');
  });

  test("a list says nothing if it is missing, another issuer's or for another address", async () => {
    const other = newKey();
    const shop = town({ id: 'did:web:shop.example', statusLists: [list] }, other);
    expect(await against(at(4), undefined, [shop])).toBe('valid (unknown)');
    expect(await against(at(4), tokenList(other))).toBe('valid (unknown)');
    expect(await against(at(4), tokenList(other, {}, { iss: shop.id }), [shop])).toBe('valid (unknown)');
    expect(await against(at(4), tokenList(key, {}, { sub: `${listUrl}0` }))).toBe('valid (unknown)');
  });

  test('an expired list still revokes, and clears nobody', async () => {
    const expired = tokenList(key, values, { exp: seconds('2029-01-01') });
    expect([await against(at(5), expired), await against(at(4), expired)]).toEqual([
      'revoked: revoked (fail)',
      'valid (unknown)',
    ]);
  });

  test('a list over 32 MiB is refused by name', async () => {
    const bomb = tokenList(key, {}, {}, Buffer.alloc(33 * 2 ** 20));
    await expect(inspectStatusList(bomb, town(), now)).rejects.toThrow('32 MiB');
  });
});

describe('Bitstring Status List', async () => {
  const listOf = (subject, changes = {}) =>
    ticket2({
      id: listUrl,
      type: ['VerifiableCredential', 'BitstringStatusListCredential'],
      credentialSubject: subject,
      ...changes,
    });
  const suite = { cryptosuite: 'eddsa-rdfc-2022' };
  const stored = async (...parts) => ({
    url: listUrl,
    content: JSON.stringify(await signLinked(listOf(...parts), key, suite)),
  });
  const at = (credentialStatus) => signLinked(ticket2({ credentialStatus }), key, suite);
  const list = await stored(bitstringSubject([9]));

  test('revokes and suspends', async () => {
    expect(await against(await at(bitstringEntry(9)), list)).toBe('revoked: revoked (fail)');
    expect(await against(await at(bitstringEntry(14)), list)).toBe('valid (pass)');
    expect(
      await against(await at(bitstringEntry(9, 'suspension')), await stored(bitstringSubject([9], 'suspension'))),
    ).toBe('revoked: suspended (fail)');
  });

  test('reads StatusList2021 in a JWT', async () => {
    const subject = bitstringSubject([9]);
    const vc = listOf({ ...subject, type: 'StatusList2021', encodedList: subject.encodedList.slice(1) });
    const credential = signJwtVc(key, {
      vc: ticket2({ credentialStatus: { ...bitstringEntry(9), type: 'StatusList2021Entry' } }),
    });
    expect(await against(credential, { url: listUrl, content: signJwtVc(key, { vc }) })).toBe(
      'revoked: revoked (fail)',
    );
  });

  test('a list of another purpose or address, or an entry of another kind, clears nobody', async () => {
    expect(await against(await at(bitstringEntry(1, 'suspension')), list)).toBe('valid (unknown)');
    expect(await against(await at(bitstringEntry(1)), await stored(bitstringSubject([]), { id: `${listUrl}0` }))).toBe(
      'valid (unknown)',
    );
    expect(await against(await at({ id: 'https://town.example/check', type: 'Custom' }), list)).toBe('valid (unknown)');
  });

  test('every entry counts, however the holder writes them', async () => {
    const credential = await at([bitstringEntry(1), bitstringEntry(9)]);
    const [good, revoked] = credential.credentialStatus;
    const respelt = { ...revoked, statusListIndex: [{ '@value': '9' }], statusListCredential: { id: listUrl } };
    expect(await against({ ...credential, credentialStatus: [respelt, good] }, list)).toBe('revoked: revoked (fail)');
  });

  test('the list itself, which anyone can download, gets nobody in', async () => {
    expect(await outcomeOf(list.content)).toBe('invalid: not-a-credential');
  });
});

test('a list is not stored if its entries have an unknown width, or its certificate has run out', async () => {
  const odd = tokenList(key, {}, { status_list: { bits: 3, lst: 'eJxjAAAAAQAB' } });
  await expect(inspectStatusList(odd, town(), now)).rejects.toThrow('no signed list');
  const signer = await certified('Signer', { until: '2029-01-01' });
  const issuer = town({ keys: [], anchors: [signer.pem] });
  await expect(inspectStatusList(tokenList(signer), issuer, now)).rejects.toMatchObject({ code: 'bad-certificate' });
});
