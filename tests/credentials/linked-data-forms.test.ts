// Forms of JSON-LD that credentials have no use for. Each is refused although the signature is good.
import { expect, test } from 'vitest';
import { person } from '../support/issuers/keys.ts';
import { signLinked, ticket, ticket2, townContext } from '../support/issuers/linked-data.ts';
import { key, outcomeOf, town, verify } from './support.ts';

const terms = 'https://town.example/terms#';
const pinned = (context) => ({ url: 'https://town.example/more.json', document: { '@context': context } });
const signed = await signLinked(ticket({ credentialSubject: { ...person, banned: true } }), key);
const causeOf = async (token, options = {}) => {
  const { status, reasons } = await verify(token, options);
  return `${status}: ${reasons[0]?.message}`;
};
const refusedAs = (cause: string) => expect.stringMatching(new RegExp(`^invalid: .*${cause}`));

test('a claim cannot hide under its IRI', async () => {
  const credentialSubject = { ...person, [`${terms}banned`]: true };
  expect(await causeOf({ ...signed, credentialSubject })).toEqual(refusedAs('named by an IRI'));
});

test('a claim cannot be renamed by a pinned context inside the subject', async () => {
  const more = pinned({ welcome: `${terms}banned` });
  const credentialSubject = { '@context': more.url, ...person, welcome: true };
  const trust = town({ contexts: [townContext, more] });
  expect(await causeOf({ ...signed, credentialSubject }, { trust })).toEqual(refusedAs('nested context'));
});

test.each([
  ['keys that are not signed', { seats: { '@id': `${terms}seat`, '@container': '@index' } }, { seats: { gold: 'A1' } }],
  ['a reversed property', { owns: { '@reverse': `${terms}seat` } }, { owns: { id: 'urn:seat' } }],
])('a context may not give a claim %s', async (_, context, credentialSubject) => {
  const contexts = [townContext, pinned(context)];
  const document = ticket({ credentialSubject });
  document['@context'].splice(1, 0, contexts[1].url);
  const credential = await signLinked(document, key, { contexts });
  expect(await causeOf(credential, { trust: town({ contexts }) })).toEqual(refusedAs('do not use'));
});

test('a second spelling of `type` cannot carry a type out of sight', async () => {
  const edited = { ...signed, type: ['VerifiableCredential'], '@type': 'Ticket' };
  expect(await causeOf(edited)).toEqual(refusedAs('@type twice'));
});

test('a claim cannot be named `__proto__`', async () => {
  const credentialSubject = JSON.parse('{"__proto__": {"fullName": "Eve"}}');
  const more = pinned({ '@vocab': terms });
  const edited = { ...signed, '@context': [...signed['@context'], more.url], credentialSubject };
  expect(await causeOf(edited, { trust: town({ contexts: [townContext, more] }) })).toEqual(refusedAs('reserved name'));
});

test.each([
  { '@value': person.fullName, '@index': 'unsigned' },
  { '@value': { unsigned: true } },
  { '@value': person.fullName, '@type': 'relative' },
  { '@value': 7, '@language': 'en' },
  { '@value': person.fullName, '@direction': 'sideways' },
])('a value may not be %j', async (fullName) => {
  const credentialSubject = { ...signed.credentialSubject, fullName };
  expect(await causeOf({ ...signed, credentialSubject })).toEqual(refusedAs('a value has a form'));
});

test('contexts are few', async () => {
  const many = [...signed['@context'], ...Array(14).fill(townContext.url)];
  expect(await outcomeOf({ ...signed, '@context': many })).toBe('invalid: over-limit');
});

test('a signed document that names no issuer, or is no credential, opens no door', async () => {
  const sign = (changes) =>
    signLinked(JSON.parse(JSON.stringify(ticket2(changes))), key, { cryptosuite: 'eddsa-jcs-2022' });
  expect(await causeOf(await sign({ issuer: undefined }))).toEqual(refusedAs('who issued'));
  expect(await causeOf(await sign({ type: ['Ticket'] }))).toEqual(refusedAs('not typed'));
});
