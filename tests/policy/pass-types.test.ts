import { expect, test } from 'vitest';
import { typeNames } from '../../src/credentials/catalogue/documents.ts';
import { credentialFormats } from '../../src/passes/issuer/credential.ts';
import { defaultPassType } from '../../src/passes/pass-type.ts';
import { parsePolicy } from '../../src/policy/schema.ts';
import { samplePerson, testIssuer } from '../support/passes.ts';
import { testStation } from '../support/station.ts';

const venue = testIssuer();

test.each([
  { policy: ['VenuePass'], trusted: [], outcome: 'accept' },
  { policy: ['StaffPass'], trusted: [], outcome: 'wrong-type' },
  { policy: [], trusted: ['VenuePass'], outcome: 'accept' },
  { policy: [], trusted: ['StaffPass'], outcome: 'type-not-trusted' },
])('a pass type stands for every format: %j', async ({ policy, trusted, outcome }) => {
  const extraTrust = [{ ...venue.trusted(), types: trusted }];
  const { station } = await testStation({ policy: parsePolicy({ types: policy }), extraTrust });
  const pass = await venue.pass();
  for (const format of credentialFormats) {
    const credential = await venue.credential(pass, format);
    const bytes = Buffer.from(typeof credential === 'string' ? credential : JSON.stringify(credential));
    const { verdict } = await station.door.checkIn({ channel: 'qr', presented: { kind: 'file', bytes } });
    expect(verdict.decision === 'accept' ? 'accept' : verdict.reasons[0].code, format).toBe(outcome);
  }
});

test("a pass's prefix does not lend a document the type of another", () => {
  const disguised = ['org.lintel.pass.org.iso.18013.5.1.mDL', 'org.lintel.pass.urn:eudi:pid:1', 'org.lintel.pass.'];
  expect(typeNames(disguised)).toEqual(disguised);
});

test('a running door asks for a type that is not among its own as soon as a pass of it is issued', async () => {
  const { station } = await testStation();
  const asked = () => station.requests.documents().flatMap(({ types }) => types);
  expect(asked()).not.toContain('CrewPass');
  await station.passes.service.issue({ ...defaultPassType, id: 'CrewPass' }, samplePerson);
  expect(asked()).toEqual(expect.arrayContaining(['CrewPass', 'org.lintel.pass.CrewPass']));
});
