// One credential, one verdict: the same credentials and policies, by every way in.
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { createReporter } from '../../src/channels/online/reporter.ts';
import { profiles } from '../../src/protocols/openid4vp/profiles.ts';
import { parsePolicy } from '../../src/policy/schema.ts';
import { createHosted } from '../../src/channels/inji-verify-host/hosted.ts';
import { requirementsOf } from '../../src/channels/online/requirements.ts';
import { startBluetoothVisitors } from '../support/bluetooth.ts';
import { newKey, person } from '../support/issuers/keys.ts';
import { presentOnline } from '../support/openid4vp-wallet.ts';
import { apiDoor, asking } from './inji-verify-api/api-door.ts';
import { injiVerifyServer } from './inji-verify-host/inji-verify-server.ts';
import { codesOf, until } from './online/support.ts';
import { selectiveTicket, town, unlisted } from './town.ts';

let phones;
beforeAll(async () => void (phones = await startBluetoothVisitors()));
afterAll(() => phones.close());

const post = (door, body) =>
  fetch(new URL('/v1/door/scans', door.apiUrl), {
    method: 'POST',
    headers: { authorization: `Bearer ${door.apiToken}` },
    body,
  });

const online =
  (style) =>
  async (door, { present }) => {
    await door.speak(style);
    await presentOnline(door.uri(), present);
  };

async function hosted({ station, verdicts }, { present }) {
  const host = await injiVerifyServer();
  let shown;
  const client = createHosted(
    station,
    createReporter(station, () => {}),
    (next) => (shown = next),
  );
  const requirements = requirementsOf(station, ['ldp_vc', 'sd-jwt']);
  client.offer({ url: host.url, clientId: '', clientName: '', profile: profiles['inji-0.17'], requirements });
  const scanned = await until(() => host.scan(shown.uri.toString()));
  const count = verdicts().length;
  scanned.submit({ credentials: [present(scanned)] });
  await until(() => expect(verdicts()).toHaveLength(count + 1));
  await client.close();
}

/** Gives every success and failure that the result routes report. */
const api = (changes) => async (door, visitor) => {
  const request = await door.open(changes, '/vp-session-request');
  await request.answer(visitor);
  const { body: first } = await request.v1();
  const session = await door.ask('/vp-session-results', {}, { cookie: request.cookie.split(';')[0] });
  return [
    ...[first.vpResultStatus, first.vcResults?.[0].verificationStatus].map((status) => status === 'SUCCESS'),
    ...[await request.v2(), session].flatMap(({ body }) =>
      [body, ...body.credentialResults].map((result) => result.allChecksSuccessful),
    ),
  ];
};

const channels = {
  scanner: (door, { credential }) => door.call('door.scan', { bytes: btoa(credential) }),
  file: (door, { credential }) => door.call('door.file', { bytes: btoa(credential) }),
  turnstile: async (door, { credential }) => [
    (await (await post(door, credential)).json()).verdict.decision === 'accept',
  ],
  bluetooth: async (door, { credential }) => [(await phones.checkIn(door.station, credential)) === 'accepted'],
  'online, by definition': online({}),
  'online, by DCQL': online({ dialect: '1.0', query: 'dcql', client: 'did:key', delivery: 'get' }),
  hosted,
  "API, with the door's definition": api({ presentationDefinitionId: 'door' }),
  "API, with the caller's": api({ presentationDefinition: asking({ type: 'string' }) }),
};

async function singleChecks({ ask }, { credential }) {
  const { transactionId } = (await ask('/vc-submission', { vc: credential })).body;
  const replies = [
    await ask('/vc-verification', credential, { 'content-type': 'application/dc+sd-jwt' }),
    await ask('/v2/vc-verification', { verifiableCredential: credential }),
    await ask(`/vp-result/${transactionId}`),
  ];
  return replies.map(({ body }) => body.allChecksSuccessful ?? body.verificationStatus === 'SUCCESS');
}

const adults = { minimumAge: 18 };
const rows = [
  ['an adult', adults, [person], 'accept'],
  ['date_of_birth', adults, [{ date_of_birth: '1990-05-15' }], 'accept'],
  ['DOB', adults, [{ DOB: '1990-05-15' }], 'accept'],
  ['age_over_21', adults, [{ age_over_21: true }], 'accept'],
  ['a child', adults, [{ date_of_birth: '2020-05-15' }], 'reject under-age'],
  ['no age', adults, [{ fullName: 'Kit Moreau' }], 'reject age-unknown'],
  ['another type', { types: ['VipTicket'] }, [person], 'reject wrong-type'],
  ['a blocked person', {}, [{ fullName: 'Kit Moreau' }], 'reject on-block-list', ['kit moreau']],
  ['an expired ticket', {}, [person, { exp: 1_600_000_000 }], 'reject expired'],
  ['a forgery', {}, [person, {}, newKey()], 'reject bad-signature'],
  ['a missing status list', {}, [person, unlisted], 'review revocation-unknown'],
  [
    'a missing list that the door overlooks',
    { unknownRevocation: 'accept' },
    [person, unlisted],
    'accept revocation-unknown',
  ],
];

describe('every channel and API route agrees on', () => {
  test.each(rows)('%s', async (_, policy, ticket, expected, blocked = undefined) => {
    const door = await apiDoor({ extraTrust: [town], radio: phones.air.spec, policy: parsePolicy(policy) });
    await door.call('station.changePreferences', { attended: false });
    if (blocked) door.station.policy.setList('blockList', 'name', blocked);
    const visitor = selectiveTicket(...ticket);
    const accepted = expected.startsWith('accept');
    for (const [name, channel] of Object.entries(channels)) {
      const count = door.verdicts().length;
      for (const told of (await channel(door, visitor)) ?? []) expect(told, name).toBe(accepted);
      expect(door.verdicts(), name).toHaveLength(count + 1);
      // Only some channels can prove a holder.
      const codes = codesOf(door.last()).filter((code) => code !== 'holder-unproven');
      expect([door.last().decision, ...codes].join(' '), name).toBe(expected);
    }
    expect(await singleChecks(door, visitor)).toEqual(Array(3).fill(accepted));
  });
});
