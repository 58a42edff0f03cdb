// The table in docs/testing.md: @openid4vc/openid4vp is the wallet.
import { decodeJwt, decodeProtectedHeader } from 'jose';
import { describe, expect, test } from 'vitest';
import { finalTranscript } from '../../../src/protocols/openid4vp/transcript.ts';
import { parsePolicy } from '../../../src/policy/schema.ts';
import { postForm } from '../../support/online.ts';
import { scanOnline } from '../../support/openid4vp-wallet.ts';
import { codesOf, onlineDoor, transcriptFor, tunnel, visitor } from './support.ts';
import { filesOf, leafFor } from './test-ca.ts';

const formats = ['ldp_vc', 'sd-jwt', 'jwt_vc', 'mso_mdoc'];
const visitors = Object.fromEntries(await Promise.all(formats.map(async (format) => [format, await visitor(format)])));
const { id: passType } = visitors.ldp_vc.pass.type;
const policy = parsePolicy({ types: [passType, `org.lintel.pass.${passType}`] });
const publicUrl = 'https://door.example.org';
const final = { dialect: '1.0', query: 'dcql' };
const accepted = (format: string) => ({ decision: 'accept', holder: 'subject', credentials: [{ format }] });

describe.each([
  { dialect: 'draft-21', query: 'definition', versions: [18, 21] },
  { dialect: 'draft-23', query: 'definition', versions: [22, 25] },
  { dialect: 'draft-23', query: 'dcql', versions: [22, 28] },
  { dialect: '1.0', query: 'dcql', versions: [100, 199] },
])('$dialect with $query', ({ versions, ...dialect }) => {
  test('checks in unsigned and signed, plain and encrypted, in every format', async () => {
    const door = await onlineDoor({ policy });
    for (const signed of [false, true]) {
      for (const encryption of ['none', 'X25519', 'P-256']) {
        await door.speak({ ...dialect, encryption, ...(signed && { client: 'did:key', delivery: 'get' }) });
        const carriesMdoc = dialect.dialect === '1.0' || encryption !== 'none';
        for (const format of carriesMdoc ? formats : formats.slice(0, -1)) {
          const cell = JSON.stringify({ signed, encryption, format });
          const scanned = await scanOnline(door.uri());
          expect(scanned.signed, cell).toBe(signed);
          expect(scanned.version, cell).toSatisfy((version) => version >= versions[0] && version <= versions[1]);
          expect(scanned.request.response_mode).toBe(encryption === 'none' ? 'direct_post' : 'direct_post.jwt');
          expect(await scanned.answer(await visitors[format].present(scanned)), cell).toEqual({
            status: 200,
            body: {},
          });
          expect(door.last(), cell).toMatchObject(accepted(format));
        }
      }
    }
  });

  test('checks in with every kind of client and delivery', async () => {
    const door = await onlineDoor({ publicUrl });
    await door.call('online.importCertificate', { use: 'signing', files: filesOf(await leafFor('door.example.org')) });
    const wallet = { fetch: tunnel(publicUrl, door.walletUrl), jwksUri: `${publicUrl}/vp/jwks.json` };
    const prefixed = dialect.dialect !== 'draft-21';
    const did = dialect.dialect === '1.0' ? 'decentralized_identifier:did' : 'did';
    const cases = [
      ['pre-registered', 'value', /^hall-a$/],
      ['pre-registered', 'get', /^hall-a$/],
      ['did:key', 'post', new RegExp(`^${did}:key:z6Mk`)],
      ['did:web', 'get', new RegExp(`^${did}:web:door.example.org$`)],
      ['x509_san_dns', 'get', prefixed ? /^x509_san_dns:door.example.org$/ : /^door.example.org$/],
      ...(dialect.dialect === '1.0' ? [['x509_hash', 'post', /^x509_hash:[\w-]{43}$/]] : []),
    ];
    for (const [client, delivery, clientId] of cases) {
      await door.speak({ ...dialect, client, delivery, encryption: delivery === 'get' ? 'P-256' : 'none' });
      const scanned = await scanOnline(door.uri(), wallet);
      expect(scanned.request.client_id).toMatch(clientId);
      expect((await scanned.answer(await visitors['sd-jwt'].present(scanned))).status, client).toBe(200);
      expect(door.last(), client).toMatchObject(accepted('sd-jwt'));
    }
    expect(door.verdicts()).toHaveLength(cases.length);
  });
});

test('a request can be signed inside the QR code, and an answer can hold several credentials', async () => {
  const door = await onlineDoor();
  for (const style of [{ client: 'did:key', delivery: 'signed-value' }, final]) {
    await door.speak(style);
    const scanned = await scanOnline(door.uri());
    expect(scanned.signed).toBe(style !== final);
    const tokens = await Promise.all(['ldp_vc', 'sd-jwt'].map((format) => visitors[format].present(scanned)));
    expect((await scanned.answer(tokens)).status).toBe(200);
    expect(door.last()).toMatchObject({
      decision: 'accept',
      credentials: [{ format: 'ldp_vc' }, { format: 'sd-jwt' }],
    });
  }
});

test('a request fetched by POST echoes the nonce of the wallet, and its x5c leaves out the root', async () => {
  const door = await onlineDoor();
  await door.call('online.importCertificate', { use: 'signing', files: filesOf(await leafFor('door.example.org')) });
  await door.speak({ ...final, client: 'x509_hash', delivery: 'post' });
  const shown = door.uri();
  const query = new URL(shown).searchParams;
  expect(query.get('request_uri_method')).toBe('post');
  const { body } = await postForm(query.get('request_uri'), { wallet_nonce: 'n-0S6', wallet_metadata: '{}' });
  expect(decodeJwt(body)).toMatchObject({ wallet_nonce: 'n-0S6', aud: 'https://self-issued.me/v2' });
  expect(decodeProtectedHeader(body)).toMatchObject({ alg: 'ES256', typ: 'oauth-authz-req+jwt', x5c: { length: 2 } });
  expect(door.uri(), 'the next visitor gets another code').not.toBe(shown);
});

test('an mdoc made for another transcript is refused in both dialects', async () => {
  const door = await onlineDoor({ policy });
  for (const style of [{}, final]) {
    await door.speak({ ...style, encryption: 'P-256' });
    const scanned = await scanOnline(door.uri());
    const mdocTranscript = await transcriptFor({ ...scanned, nonce: 'another' });
    expect((await scanned.answer(await visitors.mso_mdoc.present(scanned, { mdocTranscript }))).status).toBe(400);
    expect(door.last().decision).toBe('reject');
    expect(codesOf(door.last())).toContain('holder-proof-invalid');
  }
});

test('the 1.0 transcript is the one in the specification', () => {
  const handover = {
    clientId: 'x509_san_dns:example.com',
    nonce: 'exc7gBkxjx1rdc9udRrveKvSsJIq80avlXeLHhGwqtA',
    responseUri: 'https://example.com/response',
  };
  const thumbprint = Buffer.from('4283ec927ae0f208daaa2d026a814f2b22dca52cf85ffa8f3f8626c6bd669047', 'hex');
  expect(finalTranscript(handover, thumbprint).toString('hex')).toBe(
    '83f6f682714f70656e494434565048616e646f7665725820048bc053c00442af9b8eed494cefdd9d95240d254b046b11b68013722aad38ac',
  );
});

test('mixed dialects cannot be chosen', async () => {
  const door = await onlineDoor();
  await expect(door.speak({ dialect: 'draft-21', query: 'dcql' })).rejects.toThrow('Draft 21 has no DCQL');
  await expect(door.speak({ dialect: '1.0' })).rejects.toThrow('no presentation definitions');
  await expect(door.speak({ delivery: 'get' })).rejects.toThrow('cannot sign');
  await expect(door.speak({ client: 'did:key' })).rejects.toThrow('has to sign');
  await expect(door.speak({ client: 'pre-registered' }, 'a:b')).rejects.toThrow('colon');
});
