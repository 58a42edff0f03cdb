import fc from 'fast-check';
import { expect, test } from 'vitest';
import { matchDcql } from '../../../src/protocols/openid4vp/dcql/match.ts';
import { damagedJson, fuzz, orRefusal } from '../../support/fuzz.ts';

const claims = [
  { id: 'a', path: ['iso', 'age_over_18'], values: [true] },
  { id: 'b', path: ['iso', 'birth_date'] },
];
const query = {
  credentials: [
    { id: 'mdoc', format: 'mso_mdoc', meta: { doctype_value: 'mDL' }, claims, claim_sets: [['a'], ['b']] },
    { id: 'sd', format: 'dc+sd-jwt', meta: { vct_values: ['pid'] }, claims: [{ path: ['names', null, 'given'] }] },
  ],
  credential_sets: [{ options: [['mdoc'], ['sd']], required: true }],
};
const candidates = [
  { format: 'mso_mdoc', types: ['mDL'], document: { iso: { age_over_18: true } } },
  { format: 'sd-jwt', types: ['pid'], document: { vct: 'pid', names: [{ given: 'Mira' }] } },
];

test('a damaged DCQL query is refused or evaluated', async () => {
  expect((await matchDcql(query, candidates)).matches).toHaveLength(2);
  await fuzz(damagedJson(query), async (damaged) => {
    const result = await orRefusal(() => matchDcql(damaged, candidates));
    return (result?.matches ?? []).every(({ candidate }) => candidate in candidates);
  });
});

test('claims of any shape meet a query only with the value that it asks for', () => {
  const unprintable = fc.constant({ iso: { age_over_18: { toString: null } } });
  const documents = fc.oneof(
    unprintable,
    damagedJson(candidates[0].document),
    fc.dictionary(fc.string(), fc.jsonValue({ maxDepth: 2 })),
  );
  return fuzz(documents, async (document) => {
    const shown = ['mso_mdoc', 'sd-jwt', 'jwt_vc', 'ldp_vc'].map((format) => ({ format, types: ['mDL'], document }));
    return (await matchDcql(query, shown)).satisfied === (document.iso?.age_over_18 === true);
  });
});
