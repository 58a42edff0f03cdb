import { expect, test } from 'vitest';
import { trustedIssuer } from '../../src/credentials/trust-material.ts';
import { recordOf } from '../../src/trust/record.ts';
import { readDocument, runIssuers } from '../../src/trust/run-material.ts';
import { testIssuer } from '../support/passes.ts';
import { file, testRules } from './support.ts';

const [controller, keyUrl] = ['https://id.example/controller', 'https://elsewhere.example/key'];
const [genuine, stranger] = [testIssuer().trusted(), testIssuer().trusted()];
const [ownJwk, jwk] = [genuine.keys[0].jwk, stranger.keys[0].jwk];
const keyDocument = (of = controller) => ({ id: keyUrl, controller: of, publicKeyJwk: jwk });

const given = (...documents) =>
  runIssuers(
    [],
    documents.map((document) => readDocument(document.id, Buffer.from(JSON.stringify(document)))),
  );
const speaks = (issuers) => issuers.some(({ keys }) => keys.some((key) => key.jwk.x === jwk.x));

function knowing(issuer, extraTrust = []) {
  const rules = testRules(undefined, { extraTrust });
  rules.trust.write({ put: [recordOf(trustedIssuer({ keys: [{ jwk: ownJwk }], ...issuer }))] });
  return rules;
}

test.each([
  ['is a did:key', [keyDocument(genuine.id)]],
  ['is given as a JWKS', [keyDocument(), { id: `${controller}/.well-known/jwks.json`, keys: [ownJwk] }]],
  [
    'has another key under that id',
    [
      keyDocument(),
      { id: controller, assertionMethod: [keyUrl], verificationMethod: [{ id: keyUrl, publicKeyJwk: ownJwk }] },
    ],
  ],
  [
    "is named by another host's metadata",
    [
      { id: keyUrl, issuer: controller, jwks: { keys: [jwk] } },
      { id: controller, assertionMethod: [] },
    ],
  ],
])('a key document does not speak for a controller that %s', (_, documents) => {
  expect(speaks(given(...documents))).toBe(false);
});

test('a key document speaks for a stored issuer only if the controller lists it', () => {
  const speaksAt = (issuer, ...documents) =>
    speaks(knowing(issuer, given(keyDocument(), ...documents)).trust.issuers());
  expect(speaksAt({ id: controller })).toBe(false);
  expect(speaksAt({ id: 'urn:registry', aliases: [controller] })).toBe(false);
  expect(speaksAt({ id: controller }, { id: controller, assertionMethod: [keyUrl] })).toBe(true);
  expect(speaksAt({ id: 'urn:registry' })).toBe(true);
});

test("adding a key document takes the controller's word, or the operator's", async () => {
  const listing = (...assertionMethod) => [file(keyDocument()), file({ id: controller, assertionMethod })];
  await expect(testRules().add({ files: listing() })).rejects.toThrow('does not list the key');
  const rules = knowing({ id: controller });
  await expect(rules.add({ files: [file(keyDocument())] })).rejects.toThrow('does not list that key');
  for (const request of [{ files: listing(keyUrl) }, { issuer: controller, files: [file(keyDocument())] }])
    expect((await rules.propose(request)).preview.issuer.items).toHaveLength(2);
});
