import { decodeJwt } from 'jose';
import { expect, test } from 'vitest';
import { trustedIssuer } from '../../../src/credentials/trust-material.ts';
import { decodeCbor, encodeCbor, Tag } from '../../../src/base/cbor.ts';
import { signJwt } from '../../../src/crypto/jws.ts';
import { parsePolicy } from '../../../src/policy/schema.ts';
import { didJwkMethod, generateSigningKey } from '../../../src/crypto/signing-key.ts';
import { signPresentation } from '../../../src/credentials/presentations/present.ts';
import { scanWithInji } from './inji-wallet.ts';
import { codesOf, onlineDoor, transcriptFor, tunnel, venue, visitor } from './support.ts';

const [linked, selective, mdoc] = await Promise.all(['ldp_vc', 'sd-jwt', 'mso_mdoc'].map((format) => visitor(format)));
const passType = linked.pass.type.id;
const docType = `org.lintel.pass.${passType}`;
const extraTrust = [trustedIssuer({ ...venue.trusted(), types: [passType, docType] })];
const appKey = generateSigningKey('EdDSA');
const publicUrl = 'https://door.example.org/hall-a';

async function injiDoor(profile: string, app: number, policy = {}) {
  const door = await onlineDoor({ publicUrl, extraTrust, policy: parsePolicy(policy) });
  await door.call('station.changePreferences', { venueName: 'Q&A = "Tom\'s" 100% + more' });
  await door.call('online.change', { wallet: { profile } });
  return { ...door, scan: () => scanWithInji(door.uri(), app, tunnel(publicUrl, door.walletUrl)) };
}

/** The app signs with its one key, whatever key the credential is bound to, and dates the proof in local time. */
const injiPresentation = ({ nonce, audience }) =>
  signPresentation(
    { format: 'ldp_vc', credential: linked.credential, key: appKey },
    { nonce, audience, now: new Date(Date.now() + 5.5 * 3_600_000) },
  );

function legacyPresentation() {
  const verifiableCredential = [JSON.stringify({ verifiableCredential: { credential: linked.credential } })];
  const unsigned = { verifiableCredential, id: crypto.randomUUID(), holder: '' };
  const jws = signJwt({ jwk: appKey.publicKey.jwk }, unsigned, appKey);
  const verificationMethod = didJwkMethod(appKey.publicKey);
  return ({ nonce }) => ({
    ...unsigned,
    proof: { type: 'Ed25519Signature2020', challenge: nonce, domain: 'OpenID4VP', jws, verificationMethod },
  });
}

/** Signs the hex text of the authentication bytes, with no COSE structure, and wraps the signature twice. */
async function injiMdoc(scanned) {
  const response = decodeCbor(Buffer.from(await mdoc.present(scanned), 'base64url'));
  const deviceSigned = response.get('documents')[0].get('deviceSigned');
  const parts = [
    'DeviceAuthentication',
    decodeCbor(await transcriptFor(scanned)),
    docType,
    deviceSigned.get('nameSpaces'),
  ];
  const signature = mdoc.key.sign(Buffer.from(encodeCbor(new Tag(encodeCbor(parts), 24)).toString('hex')));
  deviceSigned.get('deviceAuth').get('deviceSignature')[3] = encodeCbor(signature);
  return encodeCbor(response).toString('base64url');
}

test.each([
  ['inji-0.16', 16],
  ['inji-0.17', 17],
  ['inji-0.17-mdoc', 17],
  ['inji-0.20', 20],
])("%s passes the app's rules, and the app offers a fitting credential", async (profile, app) => {
  const door = await injiDoor(profile, app, { types: [passType, docType], minimumAge: 18 });
  const scanned = await door.scan();
  expect(scanned.offers('ldp_vc', 'Ed25519Signature2020', linked.credential)).toBe(true);
  expect(scanned.offers('ldp_vc', 'Ed25519Signature2020', { ...linked.credential, credentialSubject: {} })).toBe(false);
  const disclosed = { ...decodeJwt(selective.credential.split('~')[0]), dateOfBirth: '1990-05-15' };
  expect(scanned.offers('dc+sd-jwt', 'EdDSA', disclosed)).toBe(app > 16);

  expect(await scanned.answer(await injiPresentation(scanned))).toEqual({ status: 200, body: {} });
  expect(door.last()).toMatchObject({ decision: 'accept', holder: 'other-key' });
});

test.each(['inji-0.17', 'inji-0.20'])(
  '%s reads a quoted SD-JWT, a mixed list, and an error with no state',
  async (profile) => {
    const door = await injiDoor(profile, 20);
    let scanned = await door.scan();
    await scanned.answer(await selective.present(scanned));
    expect(door.last()).toMatchObject({ decision: 'accept', holder: 'subject' });

    scanned = await door.scan();
    await scanned.answer(await injiPresentation(scanned), await selective.present(scanned));
    expect(door.last()).toMatchObject({ decision: 'accept', holder: 'other-key', credentials: { length: 2 } });

    scanned = await door.scan();
    const error = { error: 'access_denied', error_description: 'No matching credentials found' };
    expect((await scanned.post(error)).status).toBe(200);
    expect(door.last().reasons[0].message).toBe('The wallet has no credential that this door asks for.');
  },
);

test('an mdoc whose transcript holds the apu text itself proves its holder', async () => {
  const door = await injiDoor('inji-0.17-mdoc', 17);
  const scanned = await door.scan();
  await scanned.answer(await mdoc.present(scanned));
  expect(door.last()).toMatchObject({ decision: 'accept', holder: 'subject' });
});

test.each([
  ['inji-0.16', 16, legacyPresentation()],
  ['inji-0.20', 20, injiMdoc],
])("%s: Inji's own proof leaves the holder unproven, and the reason says so", async (profile, app, present) => {
  for (const unprovenHolder of ['accept', 'reject']) {
    const door = await injiDoor(profile, app, { unprovenHolder });
    const scanned = await door.scan();
    expect((await scanned.answer(await present(scanned))).status).toBe(200);
    expect(door.last()).toMatchObject({ decision: unprovenHolder, status: 'valid', holder: 'none' });
    expect(codesOf(door.last())).toContain('holder-proof-nonstandard');
  }
});

test('a profile for other wallets refuses those proofs', async () => {
  const door = await injiDoor('lintel', 17);
  const scanned = await door.scan();
  expect((await scanned.answer(legacyPresentation()(scanned))).status).toBe(400);
  expect(door.last()).toMatchObject({ decision: 'reject', holder: 'none' });
});
