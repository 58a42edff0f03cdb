// An ID in the shape of MOSIP's: a face, names in several languages, and Claim 169 codes in an index map.
import { PNG } from 'pngjs';
import { afterAll, describe, expect, test } from 'vitest';
import { parsePolicy } from '../../src/policy/schema.ts';
import { key, town } from '../credentials/support.ts';
import { startBluetoothVisitors } from '../support/bluetooth.ts';
import { map, signClaim169 } from '../support/issuers/cbor.ts';
import { newKey, person } from '../support/issuers/keys.ts';
import { ed25519, presentLinked, signLinked, ticket, v1 } from '../support/issuers/linked-data.ts';
import { checkInOnline } from '../support/online.ts';
import { testStation } from '../support/station.ts';
import { hasVectors, readVectorJson } from '../support/vectors.ts';

const terms = 'https://town.example/id#';
const own = {
  url: 'https://town.example/id.json',
  document: {
    '@context': {
      '@version': 1.1,
      '@protected': true,
      town: terms,
      ...Object.fromEntries(
        ['MOSIPVerifiableCredential', 'UIN', 'fullName', 'dateOfBirth', 'face'].map((name) => [name, `town:${name}`]),
      ),
      language: '@language',
      value: '@value',
      claim169: { '@id': 'town:claim169', '@container': '@index', '@type': 'https://schema.org/Text' },
    },
  },
};
const mosips = hasVectors && {
  url: 'https://town.example/mosip.json',
  document: readVectorJson('ldp', 'contexts', 'inji-inji-config-contexts-mosip-identity-context.json'),
};
const contexts = [own, ...(mosips ? [mosips] : [])];

const holder = newKey();
const photo = PNG.sync.write(new PNG({ width: 8, height: 8 }));
const face = `data:image/png;base64,${photo.toString('base64')}`;
const attributes = [
  [1, '4021'],
  [4, person.fullName],
  [8, person.dateOfBirth],
];
const claim169 = {
  identityQRCode: signClaim169(key, { attributes: map(...attributes) }),
  faceQRCode: signClaim169(key, { attributes: map(...attributes, [62, [map([0, photo], [1, 0], [2, 0])]]) }),
};

const endings = [];
afterAll(async () => {
  for (const end of endings.reverse()) await end();
});
const visitors = await startBluetoothVisitors();
endings.push(() => visitors.close());
const policy = parsePolicy({ minimumAge: 18 });
const host = await testStation(
  { extraTrust: [town({ contexts })], policy, radio: visitors.air.spec },
  (end) => void endings.push(end),
);
const { door, topics } = host.station;
const last = () => host.events.findLast(({ event }) => event === 'check-in').verdict;

describe.each(contexts)('under $url', async ({ url }) => {
  const fullName = [
    { language: 'ara', value: 'نور حداد' },
    { language: 'eng', value: person.fullName },
  ];
  const credentialSubject = { id: holder.did, UIN: '4021', fullName, dateOfBirth: '1990/05/15', face, claim169 };
  const type = ['VerifiableCredential', 'MOSIPVerifiableCredential'];
  const id = await signLinked(ticket({ '@context': [v1, url, ed25519], type, credentialSubject }), key, { contexts });

  function expectAccepted(channel) {
    expect(last()).toMatchObject({ decision: 'accept' });
    expect(host.entries().at(-1)).toMatchObject({ channel, decision: 'accept' });
    expect(JSON.stringify(topics.latest.door)).toContain(person.fullName);
    expect(JSON.stringify(topics.latest.door)).toContain(face);
  }

  test('it is accepted from a file', async () => {
    const bytes = Buffer.from(JSON.stringify(id));
    const { verdict } = await door.checkIn({ channel: 'qr', presented: { kind: 'file', bytes } });
    expect(verdict.credentials[0].claims.claim169.toSorted()).toEqual(Object.values(claim169).toSorted());
    expectAccepted('qr');
  });

  test('it is accepted by Bluetooth', async () => {
    expect(await visitors.checkIn(host.station, id)).toBe('accepted');
    expectAccepted('bluetooth');
  });

  test('it is accepted inside an online presentation', async () => {
    const answer = await checkInOnline(topics.latest.online.uri, (request) =>
      presentLinked([id], holder, { ...request, contexts }),
    );
    expect(answer.status).toBe(200);
    expectAccepted('online');
    expect(last().holder).toBe('subject');
  });
});

test.each(Object.entries(claim169))('its %s is accepted by QR', async (_, code) => {
  const { verdict } = await door.checkIn({ channel: 'qr', presented: { kind: 'code', bytes: Buffer.from(code) } });
  expect(verdict).toMatchObject({
    decision: 'accept',
    credentials: [{ format: 'claim169', claims: { fullName: person.fullName } }],
  });
});
