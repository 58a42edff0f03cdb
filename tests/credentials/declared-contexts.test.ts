import { describe, expect, test } from 'vitest';
import { describeSample } from '../../src/credentials/sample.ts';
import { outcome } from '../policy/findings.ts';
import { ed25519, signLinked, ticket, townContext, v1 } from '../support/issuers/linked-data.ts';
import { key, outcomeOf, town, verify } from './support.ts';

const pinned = (name, context) => ({ url: `https://town.example/${name}.json`, document: { '@context': context } });

describe('a context that only the subject declares', async () => {
  const [first, second] = ['row', 'tier'].map((name) => pinned('seats', { row: `https://town.example/seats#${name}` }));
  const document = ticket({ credentialSubject: { '@context': first.url, row: 'F' } });
  const signed = await signLinked(document, key, { contexts: [townContext, first] });

  test('is gathered from a sample', async () => {
    const [sample] = await describeSample({ kind: 'tokens', tokens: [signed] });
    expect(sample.contextUrls).toContain(first.url);
  });

  test('is tried in each pinned version', async () => {
    expect(await outcomeOf(signed, { trust: town({ contexts: [townContext, first, second] }) })).toBe('valid');
  });
});

test("the context of the issuer's other card cannot turn a joining date into a birth date", async () => {
  const [date, type] = ['https://schema.org/Date', 'https://town.example/terms#Member'];
  const member = pinned('member', { Member: type, joined: date });
  const contexts = [member, pinned('id', { Resident: 'https://town.example/terms#Resident', dateOfBirth: date })];
  const card = (context, name, credentialSubject) =>
    ticket({ '@context': [v1, context.url, ed25519], type: ['VerifiableCredential', name], credentialSubject });
  const signed = (document) => signLinked(document, key, { contexts });
  const decided = async (credential) => {
    const [found] = (await verify(credential, { trust: town({ contexts }) })).credentials;
    return outcome({ minimumAge: 18 }, { ...found, holder: 'subject' });
  };

  const { proof } = await signed(card(member, 'Member', { joined: '1990-01-01' }));
  const renamed = { ...card(contexts[1], type, { dateOfBirth: '1990-01-01' }), proof };
  expect(await decided(renamed)).toBe('review claim-interchangeable');
  expect(await decided(await signed(card(contexts[1], 'Resident', { dateOfBirth: '1990-01-01' })))).toBe('accept');
});
