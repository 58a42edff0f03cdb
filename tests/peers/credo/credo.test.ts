// Credo, the stack of the Paradym wallet, at a door over TLS. One file, because Credo takes seconds to load.
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { samplePerson } from '../../support/passes.ts';
import { fullDate, startAuthority } from './authority.ts';
import { operatedDoor } from './door.ts';

const endings = [];
const atEnd = (end) => void endings.push(end);
afterAll(async () => {
  for (const end of endings.reverse()) await end();
});

/** Each document as its rulebook has it, with more in it than a door may ask for. */
function documentsOf({ born, adult }) {
  const portrait = Uint8Array.of(0xff, 0xd8, 0xff, 0xd9);
  const common = { family_name: 'de Vries', given_name: 'Sanne', issuing_country: 'NL', issuing_authority: 'State' };
  const elements = { ...common, birth_date: fullDate(born), expiry_date: fullDate('2090-01-01'), portrait };
  const withAge = { ...elements, document_number: 'X1234567', age_over_16: true, age_over_18: adult };
  const pid = 'eu.europa.ec.eudi.pid.1';
  const attestation = 'eu.europa.ec.av.1';
  return {
    'a PID as SD-JWT': {
      type: 'urn:eudi:pid:1',
      claims: { ...common, birthdate: born, nationalities: ['NL'], picture: 'data:image/jpeg;base64,/9j/2Q==' },
    },
    'a PID as mdoc': { type: pid, namespace: pid, claims: { ...elements, nationality: ['NL'] } },
    'an mDL': { type: 'org.iso.18013.5.1.mDL', namespace: 'org.iso.18013.5.1', claims: withAge },
    'a Photo ID': { type: 'org.iso.23220.photoid.1', namespace: 'org.iso.23220.1', claims: withAge },
    'an age attestation': { type: attestation, namespace: attestation, claims: { age_over_18: adult } },
  };
}

const adult = documentsOf({ born: '1990-05-15', adult: true });
const minor = documentsOf({ born: `${new Date().getFullYear() - 17}-01-01`, adult: false });

describe('at an 18+ door', () => {
  let door, authority;
  beforeAll(async () => {
    [door, authority] = [await operatedDoor(atEnd), await startAuthority()];
    const files = [{ name: 'iaca.pem', bytes: Buffer.from(authority.rootPem).toString('base64') }];
    const { draft } = await door.call('trust.gather', { files });
    await door.call('trust.add', { draft, name: 'The state' });
    await door.call('policy.usePreset', { name: '18+' });
  });

  async function show(document, { issuer = authority, place = 0 } = {}) {
    const wallet = await door.newWallet();
    await wallet.receive(issuer, document);
    return door.checkIn(wallet, place);
  }

  test.each([
    ['a PID as SD-JWT', ['birthdate', 'picture']],
    ['a PID as mdoc', ['birth_date', 'portrait']],
    ['an mDL', ['age_over_18', 'portrait']],
    ['a Photo ID', ['age_over_18', 'portrait']],
    ['an age attestation', ['age_over_18']],
  ])('%s lets an adult in and keeps a minor out, and gives away only %j', async (name, shared) => {
    expect(await show(adult[name])).toEqual({ outcome: 'accept', shared });
    expect(await show(minor[name])).toEqual({ outcome: 'under-age', shared });
  });

  test("the age app's code, beside the other, takes an attestation and asks for no other document", async () => {
    const shared = ['age_over_18'];
    expect(await show(adult['an age attestation'], { place: 1 })).toEqual({ outcome: 'accept', shared });
    expect(await show(minor['an age attestation'], { place: 1 })).toEqual({ outcome: 'under-age', shared });
    expect(await show(adult['a PID as mdoc'], { place: 1 })).toBeUndefined();
  });

  test('a licence that has only a higher age answers with it, and keeps its birth date', async () => {
    const { age_over_16, age_over_18, ...claims } = adult['an mDL'].claims;
    const licence = { ...adult['an mDL'], claims: { ...claims, age_over_21: true } };
    expect(await show(licence)).toEqual({ outcome: 'accept', shared: ['age_over_21', 'portrait'] });
  });

  test('a PID with no portrait is enough', async () => {
    const { portrait, ...claims } = adult['a PID as mdoc'].claims;
    expect(await show({ ...adult['a PID as mdoc'], claims })).toEqual({ outcome: 'accept', shared: ['birth_date'] });
  });

  test("another authority's documents are refused", async () => {
    const stranger = await startAuthority();
    for (const name of ['a PID as SD-JWT', 'an mDL']) {
      expect((await show(adult[name], { issuer: stranger })).outcome).toBe('untrusted-issuer');
    }
  });
});

describe('with a pass of the station', () => {
  let door;
  beforeAll(async () => {
    door = await operatedDoor(atEnd);
    const strict = { unprovenHolder: 'reject', unknownRevocation: 'reject' };
    await door.call('policy.set', { policy: { types: ['VenuePass', 'Festival'], reentry: 'reject', ...strict } });
  });

  async function downloaded(format, { flow = 'pre-authorized', didMethod = undefined, type = undefined } = {}) {
    const { id } = await door.call('passes.issue', { person: samplePerson, type });
    const wallet = await door.newWallet();
    const record = await wallet.download(await door.call('passes.offer', { id, format, flow }), didMethod);
    return { id, wallet, record };
  }

  const draft21 = { dialect: 'draft-21', client: 'did:key', delivery: 'get', query: 'definition', encryption: 'none' };
  const whole = ['dateOfBirth', 'fullName', 'gender', 'id', 'idNumber'];

  test.each([
    { format: 'sd-jwt', shared: ['fullName'] },
    { format: 'sd-jwt', flow: 'sign-in', shared: ['fullName'] },
    { format: 'mso_mdoc', profile: 'eudi', shared: ['fullName'] },
    { format: 'jwt_vc', didMethod: 'jwk', shared: whole },
    { format: 'jwt_vc', didMethod: 'key', shared: whole },
    // Credo cannot sign a JSON-LD presentation for a DCQL query, and fetches no definition by reference.
    { format: 'ldp_vc', profile: 'custom', shared: ['claim169', ...whole] },
  ])(
    'downloads %j, checks in once, and is refused when revoked',
    async ({ format, shared, profile = 'openid4vp-1.0', ...how }) => {
      await door.serve({ profile, ...(profile === 'custom' && { style: draft21 }) });
      const { id, wallet } = await downloaded(format, how);
      expect(await door.checkIn(wallet)).toEqual({ outcome: 'accept', shared });
      expect((await door.checkIn(wallet)).outcome).toBe('already-used');

      await door.call('passes.revoke', { ids: [id] });
      expect((await door.checkIn(wallet)).outcome).toBe('revoked');
    },
  );

  test('takes an SD-JWT ticket before its event, which the door refuses until then', async () => {
    const validFrom = `${new Date().getFullYear() + 1}-06-01`;
    const codes = [{ label: 'ticket', attributes: ['fullName'] }];
    await door.call('passes.addType', { id: 'Festival', name: 'Festival', validFrom, validDays: 1000, codes });
    await door.serve({ profile: 'eudi' });
    const { wallet } = await downloaded('sd-jwt', { type: 'Festival' });
    expect((await door.checkIn(wallet)).outcome).toBe('not-yet-valid');
  });

  test('sees a revocation for itself, in the list that it fetches', async () => {
    const [kept, revoked] = [await downloaded('sd-jwt'), await downloaded('sd-jwt')];
    await door.call('passes.revoke', { ids: [revoked.id] });
    expect((await kept.wallet.verify(kept.record)).isValid).toBe(true);
    expect((await revoked.wallet.verify(revoked.record)).error.message).toMatch(/Status is not valid/);
  });
});
