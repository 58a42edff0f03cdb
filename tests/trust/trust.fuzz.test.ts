import { decodeJwt } from 'jose';
import { test } from 'vitest';
import { signJwt } from '../../src/crypto/jws.ts';
import { Problem } from '../../src/base/problem.ts';
import { gather } from '../../src/trust/gather.ts';
import { itemsOf } from '../../src/trust/items.ts';
import { recordOf } from '../../src/trust/record.ts';
import { damagedJson, fuzz, orRefusal } from '../support/fuzz.ts';
import { testIssuer } from '../support/passes.ts';
import { testRules } from './support.ts';

const trusted = testIssuer().trusted();

test('a well-signed pack with damaged content is refused or previewed, and never crashes', () => {
  const rules = testRules();
  rules.trust.write({ put: [recordOf(trusted)] });
  const key = rules.stationKey();
  const header = { typ: 'lintel-trust-pack+jwt', jwk: key.publicKey.jwk };
  return fuzz(damagedJson(decodeJwt(rules.packs.create())), async (content) => {
    const preview = await orRefusal(() => rules.packs.preview(signJwt(header, content, key)));
    return !preview || preview.fingerprint === key.fingerprint;
  });
});

test('whatever a host publishes, gathering ends in a refusal or in an issuer with a key', () => {
  const [origin, { jwk }] = ['https://issuer.example', trusted.keys[0]];
  const [did, context] = ['did:web:issuer.example', `${origin}/context`];
  const site = {
    '/.well-known/did.json': { id: did, assertionMethod: [did], verificationMethod: [{ id: '#1', publicKeyJwk: jwk }] },
    '/.well-known/jwt-vc-issuer': { issuer: origin, jwks: { keys: [jwk] } },
    '/.well-known/openid-credential-issuer': {
      display: [{ name: 'Issuer' }],
      credential_configurations_supported: { one: { credential_definition: { '@context': [context], type: ['T'] } } },
    },
    '/context': { '@context': { '@import': `${origin}/more`, name: 'urn:name' } },
    '/controller': { id: `${origin}/controller`, assertionMethod: [`${origin}/key`] },
    '/key': { id: `${origin}/key`, controller: `${origin}/controller`, publicKeyJwk: jwk },
  };
  const leads = {
    aliases: [],
    material: { keys: [], anchors: [], decryptionKeys: [] },
    contextUrls: [],
    statusUrls: [],
  };
  return fuzz(damagedJson(site), async (pages) => {
    async function replay(url) {
      const page = new Map(Object.entries(pages)).get(url.replace(origin, ''));
      if (page === undefined) throw new Problem('not-published', 'Not there.');
      return Buffer.from(JSON.stringify(page));
    }
    for (const address of [origin, did, `${origin}/key`]) {
      const found = await orRefusal(() => gather({ ...leads, address }, () => undefined, replay, new Date()));
      if (found && itemsOf(found.issuer)[0].kind !== 'key') return false;
    }
  });
});
