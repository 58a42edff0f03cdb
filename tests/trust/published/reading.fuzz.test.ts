import { expect, test } from 'vitest';
import { readIssuerMenu } from '../../../src/trust/published/formats/mimoto.ts';
import { editionSchema } from '../../../src/trust/published/edition.ts';
import { readList } from '../../../src/trust/published/read.ts';
import { damagedBytes, damagedJson, damagedXml, fuzz, orRefusal } from '../../support/fuzz.ts';
import { cbor, map, sign1 } from '../../support/issuers/cbor.ts';
import {
  ageList,
  hoursAgo,
  pidEntities,
  sealer,
  signEntities,
  signXml,
  state,
  unsignedAgeList,
  vical,
  vicalSigner,
} from '../../support/issuers/trust-lists.ts';

const [utah, signer, seal] = [state('UT'), vicalSigner(), sealer()];
const read = (bytes) => orRefusal(() => readList({ bytes, certificates: [], now: new Date() }));

test.each([
  ['VICAL', vical(signer, [utah])],
  ['XML list', await ageList(seal, [utah])],
  ['JWS list', await signEntities(seal, pidEntities([utah]))],
])('a damaged %s is refused, or says what was signed', async (_, list) => {
  const { edition } = await read(list);
  await fuzz(damagedBytes(list), async (bytes) => expect((await read(bytes))?.edition ?? edition).toEqual(edition));
});

test('whatever a signer puts in a list is refused, or can be stored', async () => {
  const isStorable = (list) => !list || editionSchema.parse(list.edition);
  await fuzz(damagedJson(pidEntities([utah])), async (payload) =>
    isStorable(await read(await signEntities(seal, payload))),
  );
  const payload = cbor({
    version: '1.0',
    vicalProvider: 'A',
    date: hoursAgo(1),
    certificateInfos: [{ certificate: utah.certificate, docType: ['a.b'] }],
  });
  await fuzz(damagedBytes(payload), async (bytes) =>
    isStorable(await read(cbor(sign1(signer, bytes, { unprotected: map([33, signer.chain]) })))),
  );
  // The signing library refuses a zero.
  const xml = damagedXml(unsignedAgeList([utah], { next: [sealer('Next')] })).filter((text) => !text.includes('&#0;'));
  await fuzz(xml, async (text) => isStorable(await read(Buffer.from(await signXml(seal, text)))), { share: 0.05 });
});

test("a damaged wallet's list offers only HTTPS addresses", () => {
  const issuer = {
    issuer_id: 'A',
    protocol: 'OpenId4VCI',
    enabled: 'true',
    display: [{ name: 'A', language: 'en' }],
    credential_issuer_host: 'https://a.example',
  };
  return fuzz(damagedJson({ response: { issuers: [issuer] } }), async (document) => {
    const menu = await orRefusal(() => readIssuerMenu(JSON.stringify(document)));
    return (menu?.issuers ?? []).every(({ address, name }) => address.startsWith('https:') && name);
  });
});
