import { expect, test } from 'vitest';
import { trustedIssuer } from '../../../src/credentials/trust-material.ts';
import { needsOf } from '../../../src/policy/disclosure.ts';
import { requestedDocuments } from '../../../src/policy/requests/documents.ts';
import { parsePolicy } from '../../../src/policy/schema.ts';
import { deriveDcql } from '../../../src/protocols/openid4vp/dcql/derive.ts';
import { matchDcql } from '../../../src/protocols/openid4vp/dcql/match.ts';
import { deriveDefinition } from '../../../src/protocols/openid4vp/definition/derive.ts';
import { matchDefinition } from '../../../src/protocols/openid4vp/definition/match.ts';
import { parseDefinition } from '../../../src/protocols/openid4vp/definition/schema.ts';
import { readVpToken } from '../../../src/protocols/openid4vp/vp-token.ts';

const type = ['VerifiableCredential', 'Ticket'];
const ticket = (credentialSubject = {}) => ({ format: 'ldp_vc', types: type, document: { type, credentialSubject } });
const asking = (...fields) => parseDefinition({ id: 'd', input_descriptors: [{ id: 'a', constraints: { fields } }] });
const meets = async (definition, ...candidates) => (await matchDefinition(definition, candidates)).satisfied;

test.each([
  ['$.type', { type: 'object', pattern: 'Ticket' }, true],
  ['$.type', { type: 'object', pattern: 'Licence' }, false],
  ['$.type[*]', { type: 'string', pattern: '^Ticket$' }, true],
  ['$.type', { type: 'array', contains: { const: 'Ticket' } }, true],
  ['$.type', { contains: { const: 'Tick' } }, false],
  ["$['credentialSubject'].seat", { enum: ['A1', 'A2'] }, true],
  ['$..seat', { not: { const: 'A1' } }, false],
  ['$..age', { minimum: 18, maximum: 30 }, true],
  ['$..age', { minimum: 22 }, false],
  ['$..seat', { minimum: 0 }, false],
  ['$..age', { type: 'string' }, false],
  ['$..age', { pattern: '.' }, false],
  ['$.credentialSubject.constructor', undefined, false],
])('%s with %j', async (path, filter, satisfied) => {
  expect(await meets(asking({ path: [path], filter }), ticket({ seat: 'A1', age: 21 }))).toBe(satisfied);
});

test('every descriptor needs an answer, unless a requirement lets the wallet pick', async () => {
  const input_descriptors = ['seat', 'meal'].map((id) => ({
    id,
    group: ['g'],
    constraints: { fields: [{ path: [`$.credentialSubject.${id}`] }] },
  }));
  const ruled = (...submission_requirements) =>
    parseDefinition({ id: 'd', input_descriptors, submission_requirements });
  const [seat, meal] = [ticket({ seat: 1 }), ticket({ meal: 1 })];
  expect(await meets(ruled(), seat)).toBe(false);
  expect(await meets(ruled(), seat, meal)).toBe(true);
  expect(await meets(ruled({ rule: 'pick', count: 1, from: 'g' }), meal)).toBe(true);
  expect(await meets(ruled({ rule: 'all', from: 'g' }), meal)).toBe(false);
  expect(await meets(ruled({ rule: 'all', from: 'none' }), meal)).toBe(false);
});

test('a condition that the station cannot check is refused, not ignored', () => {
  expect(() => asking({ path: ['$[?(@.x)]'] })).toThrow('with no expression');
  expect(() => asking({ path: ['$.x'], filter: { formatMaximum: '2000-01-01' } })).toThrow('formatMaximum');
});

test('slow patterns and paths are refused or bounded', async () => {
  const match = (pattern, text) => meets(asking({ path: ['$..text'], filter: { pattern } }), ticket({ text }));
  expect(await match('^(a+)+$', `${'a'.repeat(5000)}!`)).toBe(false);
  await expect(match('^(a+)+$', 'a'.repeat(1_000_000))).rejects.toThrow('a million steps');
  await expect(match('((a{100}){100}){100}', 'a')).rejects.toThrow('repeat too much');
  await expect(match('(a*)\\1', 'a')).rejects.toThrow('refers back');
  expect(await match('(?i)^ticket$', 'TICKET')).toBe(true);
  await expect(match('(?i)[B-\u{1e900}]', 'a')).rejects.toThrow('plain ASCII');
  const deep = Array.from({ length: 50 }).reduce((inner) => ({ inner, list: [1, 2, 3] }), {});
  await expect(meets(asking({ path: [`$${'..*'.repeat(20)}`] }), ticket(deep))).rejects.toThrow('a million steps');
});

test("the door's query takes its types with the required claim, in each format and both languages", async () => {
  const mdl = 'org.iso.18013.5.1.mDL';
  const policy = parsePolicy({ types: ['Ticket', mdl], minimumAge: 18, show: ['face'] });
  const requirements = {
    ...needsOf(policy),
    purpose: 'Entry',
    formats: ['ldp_vc', 'sd-jwt', 'mso_mdoc'],
    documents: requestedDocuments(policy, { trusted: [trustedIssuer({ id: 'any' })], passTypes: [] }),
  };
  const candidates = (claims, name = 'Ticket', docType = mdl) => [
    { format: 'ldp_vc', types: [name], document: { type: [name], credentialSubject: claims } },
    { format: 'sd-jwt', types: [name], document: { vct: name, ...claims } },
    { format: 'mso_mdoc', types: [docType], document: { 'org.iso.18013.5.1': claims } },
  ];
  const judged = (list) =>
    Promise.all(
      list.flatMap((candidate) => [
        meets(parseDefinition(deriveDefinition(requirements, { inji: false })), candidate),
        matchDcql(deriveDcql(requirements, { bare: true }), [candidate]).then(({ satisfied }) => satisfied),
      ]),
    );
  expect(await judged(candidates({ age_over_18: true }))).not.toContain(false);
  expect(await judged(candidates({ birth_date: '1990-05-15' }).slice(0, 2))).not.toContain(false);
  expect(await judged(candidates({ portrait: 'x' }))).not.toContain(true);
  expect(await judged(candidates({ age_over_18: true }, 'TicketStub', 'org.example.other.1'))).not.toContain(true);
});

test('every shape of vp_token is read', () => {
  const json = { type: ['VerifiablePresentation'] };
  const encoded = Buffer.from(JSON.stringify(json)).toString('base64url');
  for (const token of ['a.b.c~', '"a.b.c~"', '["a.b.c~"]', ['"a.b.c~"']])
    expect(readVpToken(token)).toEqual(['a.b.c~']);
  for (const token of [json, JSON.stringify(json), [JSON.stringify(json)], encoded])
    expect(readVpToken(token)).toEqual([json]);
  expect(readVpToken(JSON.stringify({ a: 'x.y.z~', b: [json] }), ['a', 'b'])).toEqual(['x.y.z~', json]);
  expect(() => readVpToken({ c: ['x.y.z~'] }, ['a'])).toThrow('not asked for');
  expect(() => readVpToken(json, ['a'])).toThrow('as DCQL demands');
});

test('brackets inside a string do not count against the cost of a vp_token', () => {
  const presentation = { type: ['VerifiablePresentation'], note: `\\"${'[:'.repeat(50_000)}` };
  expect(readVpToken(JSON.stringify(presentation))).toEqual([presentation]);
});

test.each(['dc+sd-jwt', 'vc+sd-jwt'])(
  'DCQL finds a W3C credential in an SD-JWT as %s, by type and claim',
  async (format) => {
    const vc = { type: ['VerifiableCredential', 'Ticket'], credentialSubject: { seat: 'A1' } };
    const matchesOf = async (type, path, document) => {
      const meta = format === 'dc+sd-jwt' ? { vct_values: [type, 'Other'] } : { type_values: [[type]] };
      const query = { credentials: [{ id: 'one', format, meta, claims: [{ path }] }] };
      return (await matchDcql(query, [{ format: 'sd-jwt', types: vc.type, document }])).matches.length;
    };
    for (const document of [vc, { vc }]) {
      expect(await matchesOf('Ticket', ['credentialSubject', 'seat'], document)).toBe(1);
      expect(await matchesOf('Ticket', ['credentialSubject', 'row'], document)).toBe(0);
      expect(await matchesOf('Badge', ['credentialSubject', 'seat'], document)).toBe(0);
    }
  },
);
