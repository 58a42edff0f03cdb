// Published lists, written with cborg, jose and xmldsigjs. None of these is what Lintel reads them with.
import { generateKeyPairSync, webcrypto } from 'node:crypto';
import { createRequire } from 'node:module';
import { CompactSign } from 'jose';
import { cbor, map, mdl, mdocToken, sign1, signMdoc, tagged } from './cbor.ts';
import { newKey } from './keys.ts';
import { authority, licenceSigner, party, purposes } from './pki.ts';

// xmldsigjs is set up through its own copy of xml-core, which it does not export.
const itsOwn = createRequire(createRequire(import.meta.url).resolve('xmldsigjs'));
const xmldsig = itsOwn('xmldsigjs');
itsOwn('xml-core').setNodeDependencies({ ...itsOwn('@xmldom/xmldom'), xpath: itsOwn('xpath') });
xmldsig.Application.setEngine('NodeJS', webcrypto);

export const hoursAgo = (hours: number) => new Date(Date.now() - hours * 3_600_000).toISOString();

/** A state's IACA, and the licences that it issues. */
export function state(code: string, options = {}) {
  const root = authority({ name: { C: 'US', ST: `US-${code}`, O: `${code} Motor Vehicles` }, ...options });
  const signer = licenceSigner(root, { name: { C: 'US', ST: `US-${code}` } });
  return { ...root, signer, licence: (mso = {}) => mdocToken(signMdoc(signer, newKey('ES256'), { mso }).issuerSigned) };
}

export const vicalSigner = (root = authority({ name: { CN: 'List root' } })) =>
  party(root, { extensions: [purposes('1.0.18013.5.1.8')] });

/** `roots` may have `docType`. */
export function vical(signer, roots, { date = hoursAgo(1), chain = undefined, ...members } = {}) {
  const certificateInfos = roots.map(({ certificate, docType = [mdl.docType] }) => ({
    ...{ certificate, docType },
    serialNumber: tagged(2, Buffer.of(1)),
  }));
  const list = {
    version: '1.0',
    vicalProvider: 'Licence Registry',
    date: tagged(0, date),
    certificateInfos,
    ...members,
  };
  return cbor(
    sign1(signer, cbor(list), { unprotected: map([33, chain ?? [signer.certificate, signer.parent.certificate]]) }),
  );
}

export const sealer = (name = 'Seal') => party(undefined, { name: { CN: name } });
export const rsaSealer = () =>
  party(undefined, { pair: generateKeyPairSync('rsa', { modulusLength: 2048 }), scheme: 'rsa-sha384' });

const age = 'http://trust.tech.ec.europa.eu/lists/age-verification';
const digitalId = ({ certificate }) =>
  `<ServiceDigitalIdentity><DigitalId><X509Certificate>${certificate.toString('base64')}</X509Certificate></DigitalId></ServiceDigitalIdentity>`;

export const ageProvider = ({ certificate, status = 'recognized', starts = hoursAgo(48), type = 'paa' }) =>
  `<TrustServiceProvider><TSPInformation><TSPName><Name xml:lang="da">Styrelsen</Name><Name xml:lang="en">Age &amp; Co</Name></TSPName></TSPInformation>
  <TSPServices><TSPService><ServiceInformation><ServiceTypeIdentifier>${age}/service-type/${type}</ServiceTypeIdentifier>${digitalId({ certificate })}
  <ServiceStatus>${age}/service-status/${status}</ServiceStatus><StatusStartingTime>${starts}</StatusStartingTime>
  </ServiceInformation></TSPService></TSPServices></TrustServiceProvider>`;

export const unsignedAgeList = (
  services,
  { sequence = 1, next = [], nextUpdate = hoursAgo(-999), pointerType = `${age}/tsl-type` } = {},
) =>
  `<TrustServiceStatusList xmlns="http://uri.etsi.org/02231/v2#"><SchemeInformation>
  <TSLVersionIdentifier>6</TSLVersionIdentifier><TSLSequenceNumber>${sequence}</TSLSequenceNumber><TSLType>${age}/tsl-type</TSLType>
  <SchemeOperatorName><Name xml:lang="en">Age Registry</Name></SchemeOperatorName>
  <PointersToOtherTSL><OtherTSLPointer><ServiceDigitalIdentities>${next.map(digitalId).join('')}</ServiceDigitalIdentities>
  <AdditionalInformation><OtherInformation><TSLType>${pointerType}</TSLType></OtherInformation></AdditionalInformation></OtherTSLPointer></PointersToOtherTSL>
  <ListIssueDateTime>${hoursAgo(1)}</ListIssueDateTime><NextUpdate>${nextUpdate && `<dateTime>${nextUpdate}</dateTime>`}</NextUpdate>
  </SchemeInformation><TrustServiceProviderList Id="providers">${services.map(ageProvider).join('')}</TrustServiceProviderList></TrustServiceStatusList>`;

export async function signXml(
  { pair, certificate },
  xml: string,
  { hash = 'SHA-256', digest = hash, uri = '', rsa = 'RSASSA-PKCS1-v1_5', saltLength = undefined } = {},
) {
  const isRsa = pair.privateKey.asymmetricKeyType === 'rsa';
  const algorithm = isRsa
    ? { name: rsa, hash, ...(saltLength && { saltLength }) }
    : { name: 'ECDSA', namedCurve: 'P-256', hash };
  const key = await webcrypto.subtle.importKey('jwk', pair.privateKey.export({ format: 'jwk' }), algorithm, true, [
    'sign',
  ]);
  const signed = new xmldsig.SignedXml();
  // Its inclusive form of a SignedInfo with PSS parameters does not verify with node:crypto. Real lists use the exclusive one.
  if (saltLength)
    signed.XmlSignature.SignedInfo.CanonicalizationMethod.Algorithm = 'http://www.w3.org/2001/10/xml-exc-c14n#';
  await signed.Sign(algorithm, key, xmldsig.Parse(xml), {
    x509: [certificate.toString('base64')],
    references: [{ uri, hash: digest, transforms: uri ? ['exc-c14n'] : ['enveloped', 'exc-c14n'] }],
  });
  return signed.toString();
}

export const ageList = async (signer, services, options = {}) =>
  Buffer.from(await signXml(signer, unsignedAgeList(services, options), options));

export const pidEntities = (services, { sequence = 1, ...scheme } = {}) => ({
  LoTE: {
    ListAndSchemeInformation: {
      LoTESequenceNumber: sequence,
      LoTEType: 'http://uri.etsi.org/19602/LoTEType/EUPIDProvidersList',
      SchemeOperatorName: [{ lang: 'en', value: 'PID Registry' }],
      ListIssueDateTime: hoursAgo(1),
      NextUpdate: hoursAgo(-999),
      ...scheme,
    },
    TrustedEntitiesList: services.map(({ certificate, type = 'Issuance', status }) => ({
      TrustedEntityInformation: { TEName: [{ lang: 'de-DE', value: 'Bundesamt' }] },
      TrustedEntityServices: [
        {
          ServiceInformation: {
            ServiceTypeIdentifier: `http://uri.etsi.org/19602/SvcType/PID/${type}`,
            ServiceStatus: status,
            ServiceDigitalIdentity: { X509Certificates: [{ val: certificate.toString('base64') }] },
          },
        },
      ],
    })),
  },
});

export async function signEntities({ pair, certificate }, payload, critical = 'sigT') {
  const header = { alg: 'ES256', x5c: [certificate.toString('base64')], crit: [critical], [critical]: hoursAgo(1) };
  const signing = new CompactSign(Buffer.from(JSON.stringify(payload))).setProtectedHeader(header);
  return Buffer.from(await signing.sign(pair.privateKey, { crit: { [critical]: true } }));
}
