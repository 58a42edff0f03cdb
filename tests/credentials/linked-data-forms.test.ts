// The forms of JSON-LD 1.1 that an issuer may write, and the ones that a holder may turn them into under the same signature.
import { describe, expect, test } from 'vitest';
import { pinContexts } from '../../src/credentials/formats/ldp/contexts.ts';
import { toStatements } from '../../src/credentials/formats/ldp/graph.ts';
import { person } from '../support/issuers/keys.ts';
import { canonize, ed25519, signLinked, ticket, ticket2, townContext, v1, v2 } from '../support/issuers/linked-data.ts';
import { key, outcomeOf, town, verify } from './support.ts';

const terms = 'https://town.example/terms#';
const rdf = 'http://www.w3.org/1999/02/22-rdf-syntax-ns#';
const xsd = 'http://www.w3.org/2001/XMLSchema#';
const pinned = (context, name = 'more') => ({
  url: `https://town.example/${name}.json`,
  document: { '@context': context },
});
const container = (name, kind, more = {}) => ({ [name]: { '@id': terms + name, '@container': kind, ...more } });
const more = pinned({
  '@version': 1.1,
  t: terms,
  ...container('codes', '@index'),
  ...container('byCity', '@index', { '@index': 'city' }),
  ...container('plots', '@id'),
  ...container('passes', '@type'),
  ...container('title', '@language'),
  ...container('outline', '@list'),
  ...container('report', '@graph'),
  ...container('reports', ['@graph', '@index']),
  details: '@nest',
  ownedBy: { '@reverse': 't:owns' },
  settings: { '@id': 't:settings', '@type': '@json' },
  height: { '@id': 't:height', '@type': `${xsd}double` },
  hall: { '@id': 't:hall', '@type': '@id', '@context': { '@base': 'https://town.example/halls/' } },
  standing: { '@id': 't:standing', '@type': '@vocab' },
  Barred: 't:Barred',
  Child: { '@id': 't:Child', '@context': { guardian: 't:guardian' } },
});
const other = pinned(
  { welcome: `${terms}banned`, idx: 'https://www.w3.org/ns/credentials/status#statusListIndex' },
  'other',
);
const contexts = [townContext, more, other];
const trust = town({ contexts });

const issue = (credentialSubject, changes = {}) =>
  signLinked(ticket({ '@context': [v1, townContext.url, more.url, ed25519], credentialSubject, ...changes }), key, {
    contexts,
  });
async function read(credential) {
  const { status, reasons, credentials } = await verify(credential, { trust });
  expect([status, reasons]).toEqual(['valid', []]);
  return credentials[0];
}
const signed = await signLinked(ticket({ credentialSubject: { ...person, banned: true } }), key);
const causeOf = async (token, options = {}) => {
  const { status, reasons } = await verify(token, options);
  return `${status}: ${reasons[0]?.message}`;
};
const refusedAs = (cause: string) => expect.stringMatching(new RegExp(`^invalid: .*${cause}`));

describe('an issuer may write', () => {
  const outline = Array.from({ length: 40 }, (_, at) => [36 + at / 8, -1 - at / 4]);
  test.each([
    ['an index map', { codes: { face: 'F', identity: 'I' } }, { codes: ['F', 'I'] }],
    ['one value under two labels', { codes: { monday: true, tuesday: true } }, { codes: [true] }],
    ['an index that is a property', { byCity: { Ur: { number: 7 } } }, { byCity: [{ city: 'Ur', number: 7 }] }],
    ['an id map', { plots: { 'urn:plot:1': { number: 2 } } }, { plots: [{ id: 'urn:plot:1', number: 2 }] }],
    ['a type map', { passes: { Child: { guardian: 'Sam' } } }, { passes: [{ type: 'Child', guardian: 'Sam' }] }],
    [
      'a language map',
      { title: { '@none': 'R', fr: 'Résidente' } },
      { title: ['R', { language: 'fr', value: 'Résidente' }] },
    ],
    [
      'a list and a set',
      { seat: { '@list': ['b', 'a', 'b'] }, city: { '@set': ['Ur'] } },
      { seat: ['b', 'a', 'b'], city: ['Ur'] },
    ],
    ['a long list of lists', { outline }, { outline }],
    ['a prefixed name', { 't:nickname': 'Nu', 't:seat': 'A1' }, { 't:nickname': 'Nu', seat: 'A1' }],
    ['an IRI that has no name', { 'urn:claim:x': 1 }, { 'urn:claim:x': 1 }],
    ['a reference against a scoped base', { hall: 'east' }, { hall: 'https://town.example/halls/east' }],
    ['a nested group', { details: { seat: 'A1' } }, { seat: 'A1' }],
    ['a reversed property', { ownedBy: { city: 'Ur' } }, { ownedBy: { city: 'Ur' } }],
    ['a graph', { report: { number: 1 } }, { report: { number: 1 } }],
    [
      'graphs by label',
      { reports: { a: { number: 1 }, b: { number: 2 } } },
      { reports: [{ number: 1 }, { number: 2 }] },
    ],
    [
      'JSON',
      { settings: { z: [2, 1] }, seat: { '@value': [1], '@type': '@json' } },
      { settings: { z: [2, 1] }, seat: [1] },
    ],
    ['a double as text', { height: '1.80' }, { height: 1.8 }],
    ['a stored context inside the subject', { '@context': other.url, idx: '1' }, { statusListIndex: '1' }],
  ])('%s', async (_, subject, claims) => {
    expect((await read(await issue(subject))).claims).toEqual(claims);
  });

  test('with a processor that repeats no statement, and leaves a double as it was written', async () => {
    const plain = await issue({ codes: [true] });
    const credentialSubject = { codes: { monday: true, tuesday: true } };
    expect((await read({ ...plain, credentialSubject })).claims).toEqual({ codes: [true] });

    const document = { '@context': more.url, height: '1.80' };
    const { standardQuads } = await toStatements(document, pinContexts(contexts).choices([])[0]);
    expect(standardQuads.map(({ object }) => object.value)).toEqual(['1.80']);
  });
});

describe('a holder hides nothing', () => {
  const home = { id: 'urn:home', city: 'Ur', number: 7 };
  const [id, banned] = ['urn:visitor', true];
  const cell = (first, rest) => ({ [`${rdf}first`]: first, [`${rdf}rest`]: rest });
  test.each([
    ['under an IRI', { banned }, { [`${terms}banned`]: true }],
    ['under a prefix', { banned }, { 't:banned': true }],
    ['in @nest', { banned }, { '@nest': { details: [{ banned }] } }],
    ['in @set', { banned: [true] }, { banned: { '@set': true } }],
    ['in @included', { id, banned }, { id, '@included': { id, banned } }],
    ['below a relative id', { address: home }, { address: { id: home.id }, seat: { id: 'relative', address: home } }],
    [
      'by a blank node label',
      { address: { city: 'Ur' } },
      { address: { id: '_:a' }, '@included': { id: '_:a', city: 'Ur' } },
    ],
    [
      'in halves',
      { address: home, seat: home },
      { address: { id: home.id, city: 'Ur' }, seat: { id: home.id, number: 7 } },
    ],
    ['in @reverse', { id, address: home }, { id, '@included': { ...home, '@reverse': { address: { id } } } }],
    ['under a nested context', { banned }, { '@context': other.url, welcome: true }],
    ['in the cells of a list', { outline: [1, 2] }, { 't:outline': cell(1, cell(2, { id: `${rdf}nil` })) }],
    [
      'as the text of a JSON literal',
      { settings: { a: 1 } },
      { 't:settings': { '@value': '{"a":1}', '@type': `${rdf}JSON` } },
    ],
    ['as the IRI of a word', { standing: 'Barred' }, { standing: { id: `${terms}Barred` } }],
    ["outside its type's scope", { type: 'Child', guardian: 'Sam' }, { type: 't:Child', 't:guardian': 'Sam' }],
    ['as a type under rdf:type', { type: 'Barred' }, { [`${rdf}type`]: { id: 't:Barred' } }],
    ['as a second spelling of type', { type: ['Ticket', 'Barred'] }, { type: ['Ticket'], '@type': 'Barred' }],
    ['by another label', { codes: { face: 'F', identity: 'I' } }, { codes: { a: 'F', face: 'I' } }],
  ])('%s', async (_, issued, rewritten) => {
    const credential = await issue(issued);
    const [before, after] = [await read(credential), await read({ ...credential, credentialSubject: rewritten })];
    expect(after.claims).toEqual(before.claims);
    expect(after.proven.document).toEqual(before.proven.document);
    expect(after.proven.identity).toBe(before.proven.identity);
  });

  test('by taking a context out and writing its terms as IRIs', async () => {
    const credential = await issue({ banned });
    const found = await read({
      ...credential,
      '@context': [v1, ed25519],
      type: ['VerifiableCredential', `${terms}Ticket`],
      credentialSubject: { [`${terms}banned`]: true },
    });
    expect(found.types).toEqual(['VerifiableCredential', 'Ticket']);
    expect(found.proven.interchangeable.map((group) => group.toSorted())).toEqual([['banned', 'welcome']]);
  });

  test("by respelling a status entry's members", async () => {
    const status = 'https://www.w3.org/ns/credentials/status#';
    const entry = {
      id: 'urn:entry',
      type: 'BitstringStatusListEntry',
      statusPurpose: 'revocation',
      statusListIndex: '7',
    };
    const credentialStatus = { ...entry, statusListCredential: 'https://town.example/list' };
    const document = ticket2({ '@context': [v2, townContext.url, other.url], credentialStatus });
    const credential = await signLinked(document, key, { contexts, cryptosuite: 'eddsa-rdfc-2022' });
    const moved = {
      id: entry.id,
      type: `${status}BitstringStatusListEntry`,
      [`${status}statusPurpose`]: 'revocation',
      [`${status}statusListCredential`]: { id: credentialStatus.statusListCredential },
      idx: '7',
    };
    const { proven } = await read({ ...credential, credentialStatus: entry.id, '@included': moved });
    expect(proven.document.credentialStatus).toMatchObject({
      ...entry,
      statusListCredential: moved[`${status}statusListCredential`],
    });
  });

  test('index labels are reported as unsigned, and reach no rule or query', async () => {
    const credential = await issue({ codes: { guest: 'A' }, seat: { '@value': 'B', '@index': 'guest' } });
    const found = await read(credential);
    expect(found.unsigned).toEqual(['index:credentialSubject.codes.guest', 'index:credentialSubject.seat.@index']);
    expect(JSON.stringify([found.claims, found.proven.document])).not.toContain('guest');
  });

  test('the order of a set decides neither what a query finds at a position, nor the face', async () => {
    const face = ['GIF89a one', 'GIF89a two'].map((text) => Buffer.from(text).toString('base64'));
    const subject = { seat: ['B', 'A'], face, outline: [2, 1] };
    const credential = await issue(subject);
    const reordered = { ...subject, seat: ['A', 'B'], face: face.toReversed() };
    const before = await read(credential);
    const after = await read({ ...credential, type: credential.type.toReversed(), credentialSubject: reordered });
    expect(after.proven.document).toEqual(before.proven.document);
    expect(after.proven.document).toMatchObject({ type: credential.type, credentialSubject: { outline: [2, 1] } });
    const rows = await issue({ seat: [{ number: 'A' }, { number: 'B' }] });
    const wrapped = await read({ ...rows, credentialSubject: { seat: [{ number: 'B' }, { number: ['A'] }] } });
    expect(wrapped.proven.document.credentialSubject.seat[1]).toEqual({ number: 'B' });
    expect([before.proven.face, after.proven.face]).toEqual(Array(2).fill(`data:image/gif;base64,${face[0]}`));
  });
});

describe('what stays refused, although the graph is the signed one', () => {
  async function expectRefusal(credential, rewritten) {
    const graphOf = ({ proof: _, ...document }) => canonize(document, contexts);
    expect(await graphOf(rewritten)).toBe(await graphOf(credential));
    expect(await outcomeOf(rewritten, { trust })).toBe('invalid: unsafe-structure');
  }

  test('an inline term, which would turn a ban into a welcome', async () => {
    const context = [...signed['@context'], { invited: `${terms}banned` }];
    await expectRefusal(signed, { ...signed, '@context': context, credentialSubject: { ...person, invited: true } });
  });

  test('a credential quoted inside an expired one, shown as the whole', async () => {
    const { '@context': context, expirationDate: _, ...quoted } = ticket({ id: 'urn:quoted' });
    const credential = await issue({ seat: quoted }, { expirationDate: '2021-01-01T00:00:00Z' });
    const { proof, '@context': __, ...outer } = { ...credential, credentialSubject: { seat: { id: quoted.id } } };
    await expectRefusal(credential, { '@context': context, ...quoted, '@included': outer, proof });
  });
});

test('no claim is named `__proto__`', async () => {
  const vocab = pinned({ '@vocab': terms });
  const credentialSubject = JSON.parse('{"__proto__": {"fullName": "Eve"}}');
  const own = [townContext, vocab];
  const document = ticket({ '@context': [v1, townContext.url, vocab.url, ed25519] });
  const credential = await signLinked(
    { ...document, credentialSubject: { [`${terms}__proto__`]: { fullName: 'Eve' } } },
    key,
    { contexts: own },
  );
  const [{ claims }] = (await verify({ ...credential, credentialSubject }, { trust: town({ contexts: own }) }))
    .credentials;
  expect(claims).toEqual({ [`${terms}__proto__`]: { fullName: 'Eve' } });
  expect(claims.fullName).toBeUndefined();
});

test('nodes that all refer to each other are not copied without end', async () => {
  const ids = Array.from({ length: 12 }, (_, at) => ({ id: `urn:n:${at}` }));
  const credentialSubject = { seat: ids.map((node) => ({ ...node, seat: ids })) };
  expect(await outcomeOf(await signLinked(ticket({ credentialSubject }), key))).toBe('invalid: over-limit');
});

test.each([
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
