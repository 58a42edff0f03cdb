import fc from 'fast-check';
import { expect, test } from 'vitest';
import { canonicalQuads } from '../../src/credentials/formats/ldp/canonical.ts';
import { pinContexts } from '../../src/credentials/formats/ldp/contexts.ts';
import { toGraph } from '../../src/credentials/formats/ldp/graph.ts';
import { fuzz } from '../support/fuzz.ts';
import { canonize } from '../support/issuers/linked-data.ts';
import { hasVectors, readVectorJson } from '../support/vectors.ts';

const ex = 'https://example.com/';
const url = `${ex}context`;
const terms = {
  '@version': 1.1,
  ex,
  id: '@id',
  type: '@type',
  value: '@value',
  language: '@language',
  plain: 'ex:plain',
  twin: 'ex:plain',
  link: { '@id': 'ex:link', '@type': '@id' },
  word: { '@id': 'ex:word', '@type': '@vocab' },
  date: { '@id': 'ex:date', '@type': 'ex:Date' },
  french: { '@id': 'ex:french', '@language': 'fr' },
  list: { '@id': 'ex:list', '@container': '@list' },
  set: { '@id': 'ex:set', '@container': '@set' },
  json: { '@id': 'ex:json', '@type': '@json' },
  scoped: { '@id': 'ex:scoped', '@context': { plain: 'ex:inProperty', inner: 'ex:inner' } },
  indexed: { '@id': 'ex:indexed', '@container': '@index' },
  byWord: { '@id': 'ex:byWord', '@container': '@index', '@index': 'word' },
  byId: { '@id': 'ex:byId', '@container': '@id' },
  byType: { '@id': 'ex:byType', '@container': '@type' },
  byLanguage: { '@id': 'ex:byLanguage', '@container': '@language' },
  graph: { '@id': 'ex:graph', '@container': '@graph' },
  graphs: { '@id': 'ex:graphs', '@container': ['@graph', '@index'] },
  graphsById: { '@id': 'ex:graphsById', '@container': ['@graph', '@id'] },
  back: { '@reverse': 'ex:link' },
  based: { '@id': 'ex:based', '@type': '@id', '@context': { '@base': `${ex}base/` } },
  double: { '@id': 'ex:double', '@type': 'http://www.w3.org/2001/XMLSchema#double' },
  arabic: { '@id': 'ex:arabic', '@language': 'ar', '@direction': 'rtl' },
  nest: '@nest',
  none: '@none',
  Plain: 'ex:Plain',
  Scoped: {
    '@id': 'ex:Scoped',
    '@context': { plain: 'ex:inType', own: { '@id': 'ex:own', '@context': { inner: 'ex:deep' } } },
  },
};
const pinned = [{ url, document: { '@context': terms } }];
const [contexts] = pinContexts(pinned).choices([]);

const text = fc.constantFrom('a', '', 'say "hi"\n', 'ex:thing', 'urn:x', 'Plain', 'é\u{1F600}');
const direction = fc.constantFrom('rtl', 'ltr');
const scalar = fc.oneof(text, fc.constantFrom(0, -3, 1.5, 1e21, true, null));
const some = (value) => fc.oneof(value, fc.array(value, { maxLength: 2 }));
const mapOf = (keys, value) => fc.dictionary(fc.constantFrom(...keys), some(value), { maxKeys: 2 });
const member = (names, value) => fc.tuple(fc.constantFrom(...names), value);
const tagged = fc.oneof(
  fc.record({ value: text, language: fc.constantFrom('en', 'EN-gb'), '@index': text }, { requiredKeys: ['value'] }),
  fc.record({ value: fc.constantFrom({ a: [1] }, 'a'), type: fc.constant('@json') }),
  fc
    .record({ value: text, language: fc.constant('ar'), '@direction': direction }, { requiredKeys: ['value'] })
    // Of two values that differ in direction alone, jsonld loses one. A test below has that case.
    .map((object) => ({ ...object, value: object.value + (object['@direction'] ?? '') })),
);
const plainNames = 'plain twin link word date french arabic set json scoped own inner based undefined'.split(' ');

function nodeOf(depth) {
  const node = depth === 0 ? fc.constantFrom({ plain: 'a' }, { id: 'urn:x' }, {}) : nodeOf(depth - 1);
  const item = fc.oneof(scalar, tagged, node);
  const items = fc.array(some(item), { maxLength: 2 });
  const value = fc.oneof(
    item,
    item,
    fc.record({ '@list': fc.array(item, { maxLength: 2 }) }),
    fc.record({ '@set': items }),
  );
  const described = node.map((each) => ({ ...each, set: 'a' }));
  const members = fc.oneof(
    { weight: 5, arbitrary: member([...plainNames, 'ex:plain', `${ex}full`], some(value)) },
    member(['list'], fc.oneof(items, value)),
    member(['double'], fc.constantFrom(1, 1.5, '2.50')),
    member(['indexed'], mapOf(['a', 'b', 'none'], value)),
    member(['byWord', 'byId', 'graphs', 'graphsById'], mapOf(['urn:x', 'ex:z', '@none'], node)),
    member(['byType'], mapOf(['Plain', 'Scoped', 'none'], node)),
    member(['byLanguage'], mapOf(['en', 'FR', 'none'], text)),
    member(['back', 'graph', '@graph'], some(node)),
    member(['@included'], some(described)),
    member(['@reverse'], mapOf(['link', 'back'], node)),
    member(['nest', '@nest'], some(mapOf(plainNames, item))),
  );
  const keywords = fc.record(
    { id: fc.constantFrom('urn:x', 'ex:y', '_:b', 'relative'), type: fc.subarray(['Plain', 'Scoped', 'Undefined']) },
    { requiredKeys: [] },
  );
  return fc
    .tuple(fc.array(members, { maxLength: 3 }), keywords)
    .map(([all, own]) => ({ ...Object.fromEntries(all), ...own }));
}

const documentOf = (body) => JSON.parse(JSON.stringify({ '@context': url, ...body }));

test('the graph is the one that jsonld makes', async () => {
  let compared = 0;
  await fuzz(nodeOf(1), async (body) => {
    const expected = await canonize(documentOf(body), pinned).catch(() => undefined);
    if (expected === undefined) return;
    compared++;
    expect(canonicalQuads((await toGraph(documentOf(body), contexts)).quads, 'sha256')).toBe(expected);
  });
  expect(compared).toBeGreaterThan(200);
});

test.skipIf(!hasVectors)("each input of W3C's toRdf suite gives the graph that jsonld makes", async () => {
  for (const { id, context, body } of readVectorJson('json-ld-forms', 'w3c-to-rdf.json').inputs) {
    const own = [{ url, document: { '@context': context } }];
    const { quads } = await toGraph(documentOf(body), pinContexts(own).choices([])[0]);
    expect.soft(canonicalQuads(quads, 'sha256'), id).toBe(await canonize(documentOf(body), own));
  }
});

test.each([{}, { id: 'urn:x' }, { '@value': 'a' }, [], [{}], { '@set': [] }, { plain: 'a' }])(
  'a graph of %j inside another is kept or dropped as jsonld does it',
  async (inner) => {
    const document = documentOf({ graph: [{ '@graph': inner }] });
    expect(canonicalQuads((await toGraph(document, contexts)).quads, 'sha256')).toBe(await canonize(document, pinned));
  },
);

test.each([{}, { '@index': 'a' }, { '@included': [] }])(
  'a graph with %j in a map is wrapped as jsonld does it',
  async (more) => {
    const document = documentOf({ graphs: { a: { '@graph': [{ plain: 'a' }], ...more } } });
    expect(canonicalQuads((await toGraph(document, contexts)).quads, 'sha256')).toBe(await canonize(document, pinned));
  },
);

test('two values that differ in direction alone are both signed', async () => {
  const plain = ['rtl', 'ltr'].map((direction) => ({ value: 'a', '@direction': direction }));
  expect((await toGraph(documentOf({ plain }), contexts)).quads).toHaveLength(2);
});
