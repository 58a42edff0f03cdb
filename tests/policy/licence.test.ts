// From a signed mdoc to the decision.
import { randomBytes } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { primaryNamespace } from '../../src/credentials/formats/mdoc/namespaces.ts';
import { trustedIssuer } from '../../src/credentials/trust-material.ts';
import { elementPathOf } from '../../src/credentials/catalogue/paths.ts';
import { describeTrial } from '../../src/policy/trial.ts';
import { verify } from '../credentials/support.ts';
import { cbor, map, mdl, mdocToken, signMdoc, tagged } from '../support/issuers/cbor.ts';
import { certified } from '../support/issuers/certificates.ts';
import { digest, newKey } from '../support/issuers/keys.ts';
import { judge, outcome } from './findings.ts';

const signer = await certified('Signer');
const trust = trustedIssuer({ id: 'x509:signer', anchors: [signer.pem] });
const [own, guardian, aamva] = [mdl.nameSpace, 'org.guardian.1', `${mdl.nameSpace}.aamva`];
const mapValues = (object, change) => Object.fromEntries(Object.entries(object).map(([k, v]) => [k, change(v)]));

async function licence(signed, disclosed = Object.keys(signed)) {
  const items = mapValues(signed, (elements) =>
    Object.entries(elements).map(([elementIdentifier, elementValue], digestID) =>
      tagged(24, cbor({ digestID, random: randomBytes(16), elementIdentifier, elementValue })),
    ),
  );
  const valueDigests = mapValues(items, (list) => map(...list.map((item, id) => [id, digest(cbor(item))])));
  const document = signMdoc(signer, newKey('ES256'), { mso: { valueDigests } });
  document.issuerSigned.nameSpaces = Object.fromEntries(disclosed.map((name) => [name, items[name]]));
  const [found] = (await verify(mdocToken(document), { trust })).credentials;
  return { ...found, holder: 'subject' };
}

describe('namespaces', () => {
  const child = {
    [own]: { birth_date: tagged(1004, '2015-01-01') },
    [guardian]: { birth_date: tagged(1004, '1980-01-01'), age_over_18: true, family_name: 'Haddad' },
    [aamva]: { DHS_compliance: 'F' },
  };

  test("a guardian's elements never stand in for the holder's", async () => {
    expect(outcome({ minimumAge: 18 }, await licence(child))).toBe('reject under-age');
    const withheld = await licence(child, [guardian]);
    expect(outcome({ minimumAge: 18 }, withheld)).toBe('reject age-unknown');
    expect(judge({}, withheld).shown.name).toBeUndefined();
    expect(judge({}, withheld).verdict.credentials[0].claims).not.toHaveProperty('birth_date');
  });

  test('a verdict keeps harmless bare names, and a trial offers only those that a rule can use', async () => {
    const judgement = judge({}, await licence(child));
    expect(judgement.verdict.credentials[0].claims).toMatchObject({
      birth_date: '2015-01-01',
      DHS_compliance: 'F',
      [`${guardian}.birth_date`]: '1980-01-01',
    });
    const { claims } = describeTrial(judgement);
    expect(claims).toEqual(expect.arrayContaining(['birth_date', `${aamva}.DHS_compliance`]));
    expect(claims).not.toContain('DHS_compliance');
  });

  test.each([
    [`${aamva}.DHS_compliance`, 'accept'],
    [`${own}.birth_date`, 'accept'],
    ['DHS_compliance', 'reject claim-missing'],
  ])('a rule on %s: %s', async (claim, expected) => {
    expect(outcome({ conditions: [{ claim, test: 'present' }] }, await licence(child))).toBe(expected);
  });

  test('a rule that misses an element of another namespace is told its full name', async () => {
    const { reasons } = judge(
      { conditions: [{ claim: 'DHS_compliance', test: 'present' }] },
      await licence(child),
    ).verdict;
    expect(reasons[0].message).toContain(`"${aamva}.DHS_compliance"`);
  });

  test.each([
    ['eu.europa.ec.eudi.pid.1', ['eu.europa.ec.eudi.pid.de.1', 'eu.europa.ec.eudi.pid.1'], 'eu.europa.ec.eudi.pid.1'],
    ['org.iso.23220.photoid.1', ['org.iso.23220.photoid.1', 'org.iso.23220.1'], 'org.iso.23220.1'],
    ['org.town.card', ['org.town.parent', 'org.town'], 'org.town'],
    ['org.town.card', ['com.vendor.1'], 'com.vendor.1'],
    ['org.town.card', ['com.vendor.child', 'com.vendor.parent'], undefined],
  ])('the primary one of %s among %j', (docType, signed, primary) => {
    expect(primaryNamespace(docType, signed)).toBe(primary);
  });

  test.each([
    ['birth_date', own, 'birth_date'],
    ['address.street.name', own, 'address'],
    [`${own}.birth_date`, own, 'birth_date'],
    [`${own}.driving_privileges.codes`, own, 'driving_privileges'],
    [`${aamva}.sex`, aamva, 'sex'],
    [`${guardian}.birth_date`, guardian, 'birth_date'],
  ])('a wallet is asked for %s in its own namespace', (name, ...path) => {
    expect(elementPathOf(name, mdl.docType)).toEqual(path);
  });
});

describe('on 10 May 2026', () => {
  test('a birth date keeps the day as written, beside an element with another tag', async () => {
    const elements = { birth_date: tagged(0, '2008-05-11T00:00:00+02:00'), site: tagged(32, 'https://town.example') };
    expect(outcome({ minimumAge: 18 }, await licence({ [own]: elements }))).toBe('reject under-age');
  });

  test.each([
    [tagged(1004, '2026-05-09'), 'review document-expired'],
    [tagged(1004, '2026-05-10'), 'accept'],
    [tagged(0, '2026-05-10T00:00:00+09:00'), 'accept'],
    [tagged(0, '2026-05-08T23:59:59Z'), 'review document-expired'],
    [tagged(1004, '9999-12-31'), 'accept'],
  ])('a licence that ends %j: %s', async (expiry_date, expected) => {
    expect(outcome({}, await licence({ [own]: { expiry_date } }))).toBe(expected);
  });
});
