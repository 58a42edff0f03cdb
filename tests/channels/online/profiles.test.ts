// Each profile's request under each preset, held to what that family of wallets demands.
import { DcqlQuery } from 'dcql';
import { decodeJwt } from 'jose';
import { describe, expect, test } from 'vitest';
import { setupSchema, walletsOf } from '../../../src/channels/online/setup.ts';
import { applyPreset, presetNames } from '../../../src/policy/presets.ts';
import { defaultPolicy, parsePolicy } from '../../../src/policy/schema.ts';
import { profileIds } from '../../../src/protocols/openid4vp/profiles.ts';
import { presentOnline } from '../../support/openid4vp-wallet.ts';
import { scanWithInji } from './inji-wallet.ts';
import { onlineDoor, tunnel, visitor } from './support.ts';
import { filesOf, leafFor } from './test-ca.ts';

const publicUrl = 'https://door.example.org';
const certificate = filesOf(await leafFor('door.example.org'));
const injiApps = { 'inji-0.16': 16, 'inji-0.17': 17, 'inji-0.17-mdoc': 17, 'inji-0.20': 20 };
const [first, ...otherWallets] = profileIds;

async function doorForAll(options = {}, venueName = 'The Crown & Anchor') {
  const door = await onlineDoor({ publicUrl, ...options });
  await door.call('station.changePreferences', { venueName });
  await door.call('online.importCertificate', { use: 'signing', files: certificate });
  await door.call('online.change', { wallet: { profile: first }, otherWallets });
  const codeFor = (id) => door.state().codes.find(({ profile }) => profile === id).uri;
  return { ...door, codeFor, send: tunnel(options.publicUrl ?? publicUrl, door.walletUrl) };
}

async function dcqlRequest(uri, send) {
  const query = Object.fromEntries(new URL(uri).searchParams);
  if (query.request_uri) return decodeJwt(await (await send(query.request_uri)).text());
  return { ...query, dcql_query: JSON.parse(query.dcql_query) };
}

const namesIn = ({ claims }) => claims.map(({ path }) => path.join('.'));

describe.each(presetNames)('under the preset %s', (preset) => {
  const policy = applyPreset(preset, defaultPolicy);

  test("every code is small, and those for Inji pass the app's checks", async () => {
    const door = await doorForAll({ policy });
    expect(door.state().codes.map(({ profile }) => profile)).toEqual(profileIds);
    for (const { profile, uri } of door.state().codes) expect(uri.length, profile).toBeLessThanOrEqual(600);
    for (const [profile, app] of Object.entries(injiApps)) {
      const { offers } = await scanWithInji(door.codeFor(profile), app, door.send);
      const credential = { type: ['VerifiableCredential'], credentialSubject: { dateOfBirth: '1990/05/15' } };
      expect(offers('ldp_vc', 'Ed25519Signature2020', credential), profile).toBe(true);
    }
  });

  test.each(['openid4vp-1.0', 'eudi', 'eu-age'])('every DCQL query of %s names its claims', async (profile) => {
    const door = await doorForAll({ policy });
    const { dcql_query } = await dcqlRequest(door.codeFor(profile), door.send);
    DcqlQuery.validate(DcqlQuery.parse(dcql_query));
    for (const query of dcql_query.credentials) {
      const names = namesIn(query).join(' ');
      expect(names).not.toBe('');
      if (query.format === 'dc+sd-jwt' && profile === 'eudi') expect(query.meta.vct_values).not.toHaveLength(0);
      // The EU's wallet core 0.27 ignores `claim_sets`, and discloses every claim that is named.
      const hasAgeClaim = /mDL|photoid|\.av\./i.test(query.meta.doctype_value) || /over/.test(names);
      if (hasAgeClaim || preset !== '18+') expect(names).not.toMatch(/birth|dob|years/i);
      if (preset === '18+') expect(names).not.toMatch(/name/i);
    }
  });

  test('the age verification app gets a plain request by value for age_over_18 alone', async () => {
    const door = await doorForAll({ policy });
    expect(door.codeFor('eu-age')).toMatch(/^av:\/\/\?/);
    const request = await dcqlRequest(door.codeFor('eu-age'), door.send);
    expect(request).toMatchObject({ client_id: `redirect_uri:${request.response_uri}`, response_mode: 'direct_post' });
    const type = 'eu.europa.ec.av.1';
    expect(request.dcql_query.credentials).toEqual([
      { id: 'mdoc', format: 'mso_mdoc', meta: { doctype_value: type }, claims: [{ path: [type, 'age_over_18'] }] },
    ]);
  });
});

test("a tunnel's long address and a long name still make small codes", async () => {
  const door = await doorForAll(
    { publicUrl: 'https://seasonal-deck-organisms-sf.trycloudflare.com' },
    'मेला '.repeat(16),
  );
  for (const { profile, uri } of door.state().codes) expect(uri.length, profile).toBeLessThanOrEqual(600);
});

test('a station with no choice of wallets has the whole request in its code', async () => {
  const door = await onlineDoor();
  expect(new URL(door.uri()).searchParams.has('presentation_definition')).toBe(true);
  await door.call('online.change', { wallet: { profile: 'inji-0.17' } });
  expect(new URL(door.uri()).searchParams.has('presentation_definition_uri')).toBe(true);
});

test.each([
  ['inji-0.16', { dialect: 'draft-21', query: 'definition' }],
  ['inji-0.17', { query: 'definition' }],
  ['inji-0.17-mdoc', { query: 'definition-uri', encryption: 'X25519' }],
  ['lintel', { query: 'definition' }],
])('a choice of %s that the first release stored keeps its request', (profile, style) => {
  const [chosen] = walletsOf(setupSchema.parse({ version: 1, wallet: { profile } }));
  expect(chosen.profile).toMatchObject({
    compact: false,
    style: { client: 'redirect_uri', delivery: 'value', ...style },
  });
});

test('a check-in replaces only the code that was used, and its event names the wallets', async () => {
  const door = await doorForAll();
  const before = door.state().codes;
  const { present } = await visitor();
  expect((await presentOnline(door.codeFor('eudi'), present, { fetch: door.send })).status).toBe(200);
  expect(door.last()).toMatchObject({ decision: 'accept', holder: 'subject' });
  const changed = door.state().codes.filter(({ uri }, at) => uri !== before[at].uri);
  expect(changed).toEqual([{ profile: 'eudi', uri: door.codeFor('eudi') }]);
  expect(door.events.findLast(({ event }) => event === 'invitation')).toMatchObject(changed[0]);
});

const readinessOf = (door) => door.station.online.readiness();

test('wallets that cannot be served get no code, the others keep theirs, and Readiness says which', async () => {
  const door = await doorForAll({ policy: parsePolicy({ guestList: { claim: 'name' } }) });
  expect(door.state().codes.map(({ profile }) => profile)).toEqual(profileIds.filter((id) => id !== 'eu-age'));
  expect(readinessOf(door)).toMatchObject({ tone: 'warn', message: expect.stringMatching(/^EU age.*no document/) });
});

test.each([
  [{}, undefined],
  [{ publicUrl }, undefined],
  [{ publicUrl: `${publicUrl}:8443` }, undefined],
  [{ host: undefined }, { way: 'proxy', url: 'http://door.example.org' }],
  [{ host: undefined }, { way: 'proxy', url: `${publicUrl}:8443` }],
])('Readiness and the Online screen agree on the address, with %j and %j', async (options, reach) => {
  const door = await onlineDoor(options);
  const { wallets } = await door.call('online.wallets', { reach: reach ?? {} });
  for (const { id, obstacle } of wallets.filter(({ id }) => id !== 'eudi')) {
    await door.call('online.change', { reach, wallet: { profile: id } });
    expect(readinessOf(door), id).toMatchObject(obstacle ? { tone: 'warn', message: obstacle } : { tone: 'good' });
  }
});
