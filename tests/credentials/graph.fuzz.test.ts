import fc from 'fast-check';
import { expect, test } from 'vitest';
import { canonicalQuads } from '../../src/credentials/ldp/canonical.ts';
import { pinContexts } from '../../src/credentials/ldp/contexts.ts';
import { toGraph } from '../../src/credentials/ldp/graph.ts';
import { fuzz, orRefusal } from '../support/fuzz.ts';
import { canonize } from '../support/issuers/linked-data.ts';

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
const { node } = fc.letrec((tie) => {
  const one = fc.oneof(
    { maxDepth: 3 },
    scalar,
    fc.record({ value: text, language: fc.constantFrom('en', 'EN-gb') }),
    fc
      .record({ value: text, language: fc.constant('ar'), '@direction': direction }, { requiredKeys: ['value'] })
      // Of two values that differ in direction alone, jsonld loses one. The last test has that case.
      .map((object) => ({ ...object, value: object.value + (object['@direction'] ?? '') })),
    tie('node'),
  );
  const names = [
    'plain',
    'twin',
    'link',
    'word',
    'date',
    'french',
    'set',
    'json',
    'scoped',
    'own',
    'inner',
    'undefined',
  ];
  const members = fc.dictionary(fc.constantFrom(...names), fc.oneof(one, fc.array(one, { maxLength: 2 })), {
    maxKeys: 3,
  });
  const keywords = fc.record(
    {
      id: fc.constantFrom('urn:x', 'ex:y', '_:b', 'relative'),
      type: fc.subarray(['Plain', 'Scoped', 'Undefined']),
      list: fc.array(fc.constantFrom('a', 2), { maxLength: 2 }),
    },
    { requiredKeys: [] },
  );
  return { node: fc.tuple(members, keywords).map((parts) => Object.assign({}, ...parts)) };
});

const documentOf = (body) => JSON.parse(JSON.stringify({ '@context': url, ...body }));

test('the graph is the one that jsonld makes, or the document is refused', async () => {
  let compared = 0;
  await fuzz(node, async (body) => {
    const graph = await orRefusal(() => toGraph(documentOf(body), contexts));
    if (!graph) return;
    compared++;
    expect(canonicalQuads(graph.quads, 'sha256')).toBe(await canonize(documentOf(body), pinned));
  });
  expect(compared).toBeGreaterThan(200);
});

test('two values that differ in direction alone are both signed', async () => {
  const plain = ['rtl', 'ltr'].map((direction) => ({ value: 'a', '@direction': direction }));
  expect((await toGraph(documentOf({ plain }), contexts)).quads).toHaveLength(2);
});
