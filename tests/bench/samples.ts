// The inputs of the verification benchmark. No two are the same credential, and each has a holder key of its own.
import { randomBytes, randomInt, randomUUID } from 'node:crypto';
import { deflateSync } from 'node:zlib';
import { trustedIssuer } from '../../src/credentials/trust-material.ts';
import {
  cbor,
  map,
  mdocToken,
  tagged,
  presentMdoc,
  signClaim169,
  signMdoc,
  transcriptFor,
} from '../support/issuers/cbor.ts';
import { asAuthority, certified } from '../support/issuers/certificates.ts';
import { base64url, issuerId, newKey, person, seconds, signJwt, validity } from '../support/issuers/keys.ts';
import { ed25519, signLinked, ticket, townContext, v1 } from '../support/issuers/linked-data.ts';
import { bindSdJwt, bitstringEntry, bitstringSubject, listUrl, signSdJwt } from '../support/issuers/tokens.ts';

export const root = await certified('Root', { extensions: asAuthority() });
export const keys = { ed25519: newKey(), p256: newKey('ES256'), signer: await certified('Signer', { parent: root }) };
export const request = { nonce: randomUUID(), audience: 'https://door.example' };
export const transcript = cbor(transcriptFor(request.nonce));

const claims = () => ({ ...person, number: randomUUID(), seat: 'A1', city: 'Ur', banned: false });

/** Each gives the text that arrives at the door, and the keys whose signatures a verifier has to check. */
const small = {
  async ldp_vc() {
    const document = ticket({ id: `urn:uuid:${randomUUID()}`, credentialSubject: { id: newKey().did, ...claims() } });
    return { text: JSON.stringify(await signLinked(document, keys.ed25519)), signers: [keys.ed25519] };
  },
  'sd-jwt'() {
    const holder = newKey('ES256');
    return {
      text: bindSdJwt(signSdJwt(keys.p256, { hidden: claims(), holder }), holder, request),
      signers: [keys.p256, holder],
    };
  },
  mso_mdoc() {
    const device = newKey('ES256');
    const response = presentMdoc(signMdoc(keys.signer, device, { elements: claims() }), device, request.nonce);
    return { text: mdocToken(response), signers: [keys.signer, device] };
  },
  claim169() {
    const attributes = map(
      [1, randomUUID()],
      [4, person.fullName],
      [8, '19900515'],
      [9, 2],
      [10, '1 Harbour Road\nUr'],
    );
    return { text: signClaim169(keys.ed25519, { attributes }), signers: [keys.ed25519] };
  },
};

const idTerms = 'NationalId UIN gender phone email addressLine1 postalCode region language value claim169 identityQr';
const terms = (names: string) => names.split(' ').map((name) => [name, `https://town.example/id#${name}`]);
const idContext = {
  url: 'https://town.example/id.json',
  document: { '@context': { ...townContext.document['@context'], ...Object.fromEntries(terms(idTerms)) } },
};
export const contexts = [townContext, idContext];
const statusContext = 'https://www.w3.org/ns/credentials/status/v1';
const licenceListUrl = 'https://town.example/status/licences';
const listLength = 131_072;

/** Nothing decodes a face before the screen does, so only its first bytes need be a JPEG's. */
const jpegOf = (length: number) => Buffer.concat([Buffer.of(0xff, 0xd8, 0xff, 0xe0), randomBytes(length)]);
const inTwoLanguages = (value: string) => ['eng', 'fra'].map((language) => ({ language, value }));
const identityCode = () => signClaim169(keys.ed25519, { attributes: map([4, person.fullName], [16, jpegOf(900)]) });

const realSize = {
  /** As MOSIP issues them: about 35 KB, most of it a face and two codes. */
  async nationalId() {
    const document = ticket({
      '@context': [v1, idContext.url, statusContext, ed25519],
      id: `urn:uuid:${randomUUID()}`,
      type: ['VerifiableCredential', 'NationalId'],
      credentialStatus: { id: `${listUrl}#${randomUUID()}`, ...bitstringEntry(randomInt(1, listLength)) },
      credentialSubject: {
        id: newKey().did,
        ...person,
        UIN: String(randomInt(1e12)),
        gender: inTwoLanguages('F'),
        addressLine1: inTwoLanguages('1 Harbour Road'),
        city: inTwoLanguages('Ur'),
        region: inTwoLanguages('South'),
        postalCode: '14022',
        phone: '+10000000000',
        email: 'noor@example.org',
        face: `data:image/jpeg;base64,${jpegOf(22_500).toString('base64')}`,
        claim169: identityCode(),
        identityQr: identityCode(),
      },
    });
    return { text: JSON.stringify(await signLinked(document, keys.ed25519, { contexts })), signers: [keys.ed25519] };
  },
  /** The mandatory elements of ISO/IEC 18013-5, with a 15 KB portrait. */
  licence() {
    const device = newKey('ES256');
    const [issue_date, expiry_date] = [tagged(1004, '2020-01-01'), tagged(1004, '2090-01-01')];
    const elements = {
      family_name: 'Haddad',
      given_name: 'Noor',
      birth_date: tagged(1004, person.dateOfBirth),
      issue_date,
      expiry_date,
      issuing_country: 'NL',
      issuing_authority: 'Ur',
      document_number: randomUUID(),
      portrait: jpegOf(15_000),
      driving_privileges: ['A', 'B'].map((code) => ({ vehicle_category_code: code, issue_date, expiry_date })),
      un_distinguishing_sign: 'NL',
      age_over_18: true,
    };
    const mso = { status: { status_list: { idx: randomInt(1, listLength), uri: licenceListUrl } } };
    const response = presentMdoc(signMdoc(keys.signer, device, { elements, mso }), device, request.nonce);
    return { text: mdocToken(response), signers: [keys.signer, device] };
  },
};

const idList = ticket({
  '@context': [v1, statusContext, ed25519],
  id: listUrl,
  type: ['VerifiableCredential', 'BitstringStatusListCredential'],
  credentialSubject: bitstringSubject([0]),
});
const licenceList = {
  sub: licenceListUrl,
  iat: seconds(validity.from),
  status_list: { bits: 1, lst: base64url(deflateSync(Buffer.alloc(listLength / 8))) },
};
const x5c = keys.signer.chain.map((der) => Buffer.from(der).toString('base64'));
const fetchedAt = new Date().toISOString();

export const issuers = [
  trustedIssuer({
    id: issuerId,
    keys: [{ jwk: keys.ed25519.jwk }, { jwk: keys.p256.jwk }],
    contexts,
    statusLists: [{ url: listUrl, content: JSON.stringify(await signLinked(idList, keys.ed25519)), fetchedAt }],
  }),
  trustedIssuer({
    id: 'x509:root',
    anchors: [root.pem],
    statusLists: [
      { url: licenceListUrl, content: signJwt(keys.signer, licenceList, { typ: 'statuslist+jwt', x5c }), fetchedAt },
    ],
  }),
];

const adultsOnly = { minimumAge: 18, show: ['face'], unknownRevocation: 'reject' };

export const inputs = [
  ...Object.entries(small).map(([format, make]) => ({ name: format, format, make, rules: {}, batch: 30 })),
  { name: 'national-id', format: 'ldp_vc', make: realSize.nationalId, rules: adultsOnly, batch: 6 },
  { name: 'licence', format: 'mso_mdoc', make: realSize.licence, rules: adultsOnly, batch: 6 },
];
