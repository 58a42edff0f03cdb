import { expect, test } from 'vitest';
import { passDocuments } from '../../src/credentials/catalogue/documents.ts';
import { requestedElements } from '../../src/credentials/catalogue/request.ts';
import { trustedIssuer } from '../../src/credentials/trust-material.ts';
import { attributeNames } from '../../src/passes/attributes.ts';
import { requestedDocuments } from '../../src/policy/requests/documents.ts';
import { parsePolicy } from '../../src/policy/schema.ts';

const [mdl, pid, av] = ['org.iso.18013.5.1.mDL', 'eu.europa.ec.eudi.pid.1', 'eu.europa.ec.av.1'];
const adults = { minimumAge: 18, show: ['face'] };
const passTypes = [{ id: 'VenuePass', name: 'Venue pass' }];

/** Each of `limits` is one issuer's types. */
const ask = (policy, ...limits) =>
  requestedDocuments(parsePolicy(policy), {
    trusted: limits.map((types, at) => trustedIssuer({ id: `issuer-${at}`, types })),
    passTypes,
  });
const namesIn = ({ claims }) => claims.flatMap(({ alternatives }) => alternatives.flat()).map((path) => path.at(-1));
const table = (documents) => documents.map((one) => `${one.format} ${one.types.at(-1)}: ${namesIn(one).join(' ')}`);
const typesIn = (documents) => [...new Set(documents.flatMap(({ types }) => types))];
const elementsOf = (document) =>
  Object.fromEntries([...requestedElements(document)].map(([name, elements]) => [name, Object.fromEntries(elements)]));

test('an 18+ door asks each document for what it has, and for a birth date only where it has no age claim', () => {
  expect(table(ask(adults, []).filter(({ known }) => known))).toEqual([
    `mso_mdoc ${mdl}: age_over_18 age_over_21 portrait`,
    `mso_mdoc ${pid}: birth_date portrait`,
    'sd-jwt urn:eudi:pid:de:1: birthdate picture',
    'mso_mdoc org.iso.23220.photoid.1: age_over_18 age_over_21 portrait',
    'mso_mdoc org.iso.23220.photoID.1: age_over_18 age_over_21 portrait',
    `mso_mdoc ${av}: age_over_18`,
    'ldp_vc MOSIPVerifiableCredential: dateOfBirth face',
    'ldp_vc VenuePass: dateOfBirth face',
    'sd-jwt VenuePass: dateOfBirth face',
    'jwt_vc VenuePass: dateOfBirth face',
    'mso_mdoc org.lintel.pass.VenuePass: dateOfBirth face',
  ]);
});

test('an unknown type is asked for an age claim first, and for a birth date only apart from it', () => {
  const [first, second] = ask(adults, ['Ticket'])
    .filter(({ format }) => format === 'sd-jwt')
    .map(namesIn);
  expect(first).toContain('age_over_18');
  expect(first.join()).not.toMatch(/birth|dob|years/i);
  expect(second).toContain('birthdate');
});

test.each([
  [21, 'age_over_21'],
  [19, 'age_over_19 age_over_21'],
  [7, 'age_over_07 age_over_18'],
  [70, 'age_over_70'],
  [100, 'birth_date'],
])('a minimum age of %i asks a licence for %s', (minimumAge, names) => {
  expect(namesIn(ask({ minimumAge, show: [] }, [mdl])[0]).join(' ')).toBe(names);
});

test('only the types that the policy takes and a trusted issuer covers are asked for', () => {
  expect(typesIn(ask({}, [mdl], [av]))).toEqual([mdl, av]);
  expect(typesIn(ask({ issuers: ['issuer-1'] }, [mdl], [av]))).toEqual([av]);
  expect(typesIn(ask({ types: [mdl, pid] }, [mdl], [av]))).toEqual([mdl]);
  expect(typesIn(ask({}, ['urn:eudi:pid:*']))).toEqual(['urn:eudi:pid:1', 'urn:eudi:pid:de:1']);
  expect(typesIn(ask({ types: ['urn:eudi:pid:*', mdl] }, []))).toEqual([mdl]);
  expect(table(ask(adults, ['urn:eudi:pid:fr:1']))).toEqual(['sd-jwt urn:eudi:pid:fr:1: birthdate picture']);
  expect(typesIn(ask({ types: [pid] }, [mdl])), 'an untrusted type is better than no request').toEqual([pid]);
});

test("the station's own issuer covers its passes alone, and a pass type stands for all its formats", () => {
  const issuers = { trusted: [trustedIssuer({ id: 'own' })], ownId: 'own', passTypes };
  for (const documents of [requestedDocuments(parsePolicy({}), issuers), ask({ types: ['VenuePass'] }, [])]) {
    expect(documents.map(({ name, format }) => `${name} ${format}`)).toEqual(
      ['ldp_vc', 'sd-jwt', 'jwt_vc', 'mso_mdoc'].map((format) => `Venue pass ${format}`),
    );
  }
});

test('the catalogue lists every attribute of a pass', () => {
  const [{ mandatory, optional }] = passDocuments(passTypes[0]);
  const names = attributeNames.map((name) => (name === 'id' ? 'idNumber' : name));
  expect([...mandatory, ...optional].toSorted()).toEqual(names.toSorted());
});

test('a document that cannot meet a rule is not asked for, unless the policy names it with that claim', () => {
  expect(typesIn(ask({ guestList: { claim: 'name' } }, [mdl, av]))).toEqual([mdl]);
  const conditions = [{ claim: 'seat', test: 'present' }];
  expect(typesIn(ask({ conditions }, [mdl, 'Ticket']))).toEqual(['Ticket']);
  expect(table(ask({ conditions, types: [mdl], show: [] }, [mdl]))).toEqual([`mso_mdoc ${mdl}: seat`]);
});

test('the claim by which a person is recognised again is required', () => {
  const documents = ask({ reentry: 'reject', reentryBy: 'document_number', show: [] }, [mdl, av]);
  expect(table(documents)).toEqual([`mso_mdoc ${mdl}: document_number`]);
  expect(documents[0].claims[0].required).toBe(true);
});

test('a door that minds a missing photo asks for one', () => {
  expect(namesIn(ask({ noPhoto: 'review', show: [] }, [mdl])[0])).toEqual(['portrait']);
});

test('an mdoc of which nothing is needed is asked for the element that says least', () => {
  expect(table(ask({ show: [] }, [mdl, av]))).toEqual([
    `mso_mdoc ${mdl}: issuing_country`,
    `mso_mdoc ${av}: age_over_18`,
  ]);
});

test('only the elements that are logged are retained', () => {
  expect(elementsOf(ask(adults, [mdl])[0])).toEqual({ 'org.iso.18013.5.1': { age_over_18: false, portrait: false } });
  const policy = { minimumAge: 19, show: [], log: ['name', 'org.iso.18013.5.1.aamva.sex'] };
  expect(elementsOf(ask(policy, [mdl])[0])).toEqual({
    'org.iso.18013.5.1': { age_over_19: false, given_name: true, family_name: true },
    'org.iso.18013.5.1.aamva': { sex: true },
  });
});
